"""Trials for the judge: every cut that the real listener weighs, marked right or wrong from what was said."""

from collections.abc import Iterator
from itertools import compress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from recognizer import Audio, Listener, Recognizer, Vocabulary
from recognizer.arrays import Flags, Floats
from recognizer.audio import Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.frames import RATE
from recognizer.judging.confidence_features import clues
from recognizer.judging.decision import Case, Evidence
from recognizer.search.comparing import Heard
from recognizer.search.ranking import weigh
from recognizer.search.searcher import Searcher
from scripts.fit.conditions import SIZE, Conditions, Random
from scripts.fit.rehearsal import speaking
from scripts.fit.rehearsal.repertoires import LEVEL, TAKES, Repertoire
from scripts.fit.rehearsal.rooms import Rooms
from scripts.fit.rehearsal.speaking import Said

BREATHS, FILES, UNATTENDED_S = 20, 24, 20  # in each rehearsal
LONGEST_S = 4.5  # of a breath
WHOLE, PART = 0.78, 0.35  # a cut that shares over WHOLE with a word is that word, and under PART is not

OPINIONS = ("first", "second")


class Trial(NamedTuple):
    clues: dict[str, float]
    right: bool
    kind: str  # "file", "breath", "stray" for a cut that fits nothing said, or "unattended"
    opinion: str


class _Watching(Searcher):
    """Notes both opinions of each cut: as it is, with fewer words and takes, and without its nearest word."""

    rng: Random
    noted: dict[Span, list[tuple[str, Evidence]]]

    def weighed(self, utterance: Utterance, left_out: int | None = None, consult: bool = True) -> Case:
        first, rescorer, rng = self.words.engine, self.rescorer(), self.rng
        heard = Heard(first.features(utterance), utterance)
        heard, templates, distances = rescorer.extended(heard, *self.words.nearest(heard))

        def weighed(kept: Flags) -> list[tuple[str, Evidence]]:
            some, tonality = list(compress(templates, kept)), self.words.tonality
            return [
                (opinion, weigh(engine, heard, some, distances[: len(engine.streams), kept], tonality))
                for opinion, engine in zip(OPINIONS, (first, rescorer.engine), strict=True)
            ]

        words, takes = np.array([(each.take.word_id, each.take.id) for each in templates]).T
        noted = self.noted[utterance.span] = weighed(np.ones(len(words), bool))
        is_nearest = words == noted[0][1].nearest.word_id
        few = np.isin(words, [each for each in set(words) if rng.random() < rng.choice([0, 0.3])])
        enough = np.isin(takes % TAKES, rng.permutation(TAKES)[: rng.choice([1, 2, 3, 3])])
        for kept in (is_nearest | few) & enough, ~is_nearest & (few | (rng.random() < 0.6)) & enough:
            noted += weighed(kept) if kept.any() else []
        return Case(rescorer.engine.judge, noted[1][1])


class _Watched(Recognizer):
    def __init__(self, vocabulary: Vocabulary, rng: Random) -> None:
        super().__init__(vocabulary)
        self._searcher = _Watching(vocabulary, self.engine, self.locator)
        self._searcher.rng, self._searcher.noted = rng, {}

    def trials(self, said: list[Said], kind: str) -> Iterator[Trial]:
        noted, self._searcher.noted = self._searcher.noted, {}
        for span, cases in noted.items():
            shares = [(1.0 if kind == "file" else each.share_with(*span), each.word) for each in said]
            share, word = max(shares, key=lambda each: each[0], default=(0, None))
            for opinion, evidence in cases:
                same = self._words[evidence.nearest.word_id].name == word
                if share > WHOLE:
                    yield Trial(clues(evidence), same, kind, opinion)
                elif share < PART or not same:
                    yield Trial(clues(evidence), False, "stray" if said else kind, opinion)


class Rehearsal:
    """A speaker enrols some of their words, and later says those and others."""

    def __init__(self, repertoire: Repertoire, rooms: Rooms, disturbances: Conditions, rng: Random) -> None:
        self._repertoire, self._rooms, self._disturbances, self._rng = repertoire, rooms, disturbances, rng

    def trials(self) -> Iterator[Trial]:
        with (
            TemporaryDirectory() as folder,
            Vocabulary.open(Path(folder, "words"), create=True) as vocabulary,
        ):
            for name in self._repertoire.known:
                for audio in self._repertoire.files[name][:TAKES]:
                    vocabulary.add_take(name, audio)
            recognizer = _Watched(vocabulary, self._rng)
            for _ in range(FILES):
                yield from recognizer.trials(self._file(recognizer), "file")
            for _ in range(2):
                sound, said = self._stream(BREATHS // 2)
                _listen(recognizer, self._rooms.around(sound))
                yield from recognizer.trials(said, "breath")
            _listen(recognizer, self._rooms.unattended(UNATTENDED_S))
            yield from recognizer.trials([], "unattended")

    def _file(self, recognizer: Recognizer) -> list[Said]:
        longer = self._repertoire.longer
        name = str(self._rng.choice(longer)) if longer and self._rng.random() < 0.1 else self._word(0.6)
        files = self._repertoire.files[name]
        audio = files[self._rng.integers(TAKES, len(files))]
        if self._rng.random() < 0.3 and len(audio.samples) < SIZE - RATE // 2:
            audio = Audio(self._disturbances.disturbed(audio.samples, 0)[1].astype(np.float32), RATE)
        recognizer.recognize(audio)
        return [Said(name, 0, audio.duration)]

    def _stream(self, breaths: int) -> tuple[Floats, list[Said]]:
        rng, sound, said = self._rng, np.zeros(3 * RATE, np.float32), []
        for _ in range(breaths):
            sounds = self._sounds()
            breath, spans = speaking.in_one_breath(sounds, rng, len(sounds) > 1 and rng.random() < 0.5)
            said += [
                Said(word, len(sound) / RATE + start, len(sound) / RATE + end) for word, start, end in spans
            ]
            sound = np.concatenate([sound, breath, np.zeros(int(RATE * rng.uniform(0.6, 2)), np.float32)])
        return sound, said

    def _sounds(self) -> list[tuple[str | None, Floats]]:
        """What is said in one breath."""
        rng, lot = self._rng, self._rng.random()
        if lot < 0.06:
            return [(None, speaking.no_word(self._later(self._word(0.5)), rng))]
        if lot < 0.1 and not self._repertoire.short:
            return [(None, speaking.halves([self._later(self._word(1))], rng.random() < 0.5)[0])]
        if lot < 0.22:  # talk, which may hold a command
            names = [self._word(0.25) for _ in range(rng.integers(2, 4))]
        elif lot < 0.38:
            names = [self._word(0.9) for _ in range(rng.integers(2, 6))]
        else:
            names = [self._word(0.6)]
        sounds = [(name, self._later(name)) for name in names]
        ends = np.cumsum([len(sound) for _, sound in sounds])
        return sounds[: max(1, np.searchsorted(ends, LONGEST_S * RATE))]

    def _word(self, chance_known: float) -> str:
        known, unknown = self._repertoire.known, self._repertoire.unknown
        return str(self._rng.choice(known if self._rng.random() < chance_known else unknown))

    def _later(self, name: str) -> Floats:
        sayings = self._repertoire.bare[name]
        return sayings[self._rng.integers(TAKES, len(sayings))]


def _listen(recognizer: Recognizer, sound: Floats) -> None:
    listener = Listener(recognizer)
    listener.push(Audio((LEVEL * sound).astype(np.float32), RATE))
    listener.finish()
