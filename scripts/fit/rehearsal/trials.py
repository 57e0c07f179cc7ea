"""Trials for the judge: every cut that the real listener weighs, marked right or wrong from what was said."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from recognizer import Audio, Listener, Recognizer, Vocabulary
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.frames import RATE
from recognizer.judging.calibration import clues
from recognizer.judging.decision import Evidence
from recognizer.search.index import Heard
from recognizer.search.ranking import weigh
from scripts.fit.conditions import Conditions, Random
from scripts.fit.rehearsal import speaking
from scripts.fit.rehearsal.rooms import Rooms
from scripts.fit.rehearsal.speaking import Recordings, Said

TAKES = 3
LEVEL = 0.03
BREATHS, FILES, UNATTENDED_S = 20, 16, 25  # in each rehearsal
WHOLE, PART = 0.7, 0.35  # a cut is a word's if it shares this much with it, and is not under that


class Trial(NamedTuple):
    clues: dict[str, float]
    right: bool
    kind: str  # "file", "breath", "stray" for a cut that fits nothing said, or "unattended"


class _Watched(Recognizer):
    """Notes the evidence for each cut: as it is, with fewer words and takes, and without its nearest word."""

    def __init__(self, vocabulary: Vocabulary, rng: Random) -> None:
        super().__init__(vocabulary)
        self._rng = rng
        self._noted: list[Evidence] = []

    def trials(self, said: list[Said], kind: str) -> Iterator[Trial]:
        noted, self._noted = self._noted, []
        for evidence in noted:
            name, (start, end) = self._words[evidence.nearest.word_id].name, evidence.utterance.span
            if kind == "file":
                yield Trial(clues(evidence), name == said[0].word, kind)
                continue
            shares = [(each.share_with(start, end), each.word) for each in said]
            share, word = max(shares, key=lambda each: each[0], default=(0, None))
            if share > WHOLE:
                yield Trial(clues(evidence), name == word, kind)
            elif share < PART or name != word:
                yield Trial(clues(evidence), False, "stray" if said else kind)

    def _weighed(self, utterance: Utterance, left_out: int | None = None) -> Evidence:
        heard = Heard(self.engine.features(utterance), utterance)
        templates, distances = self._index.nearest(heard)
        whole = weigh(self.engine, heard, templates, distances)
        words, takes = np.array([(each.take.word_id, each.take.id) for each in templates]).T
        is_nearest = words == whole.nearest.word_id
        few = np.isin(words, [each for each in set(words) if self._rng.random() < self._rng.choice([0, 0.3])])
        enough = np.isin(takes % TAKES, self._rng.permutation(TAKES)[: self._rng.choice([1, 2, 3, 3])])
        self._noted.append(whole)
        for kept in (is_nearest | few) & enough, ~is_nearest & (few | (self._rng.random() < 0.6)) & enough:
            if kept.any():
                some = [each for each, keep in zip(templates, kept, strict=True) if keep]
                self._noted.append(weigh(self.engine, heard, some, distances[:, kept]))
        return whole


class Rehearsal:
    """A speaker enrols some of their words, and later says those and others."""

    def __init__(self, recordings: Recordings, rooms: Rooms, disturbances: Conditions, rng: Random) -> None:
        self._rooms, self._disturbances, self._rng = rooms, disturbances, rng
        names = rng.permutation(list(recordings)).tolist()[:24]
        order = {name: np.arange(len(recordings[name])) for name in names}
        # The first takes were said one after another, and are more alike than later ones.
        if rng.random() < 0.5:
            order = {name: rng.permutation(places) for name, places in order.items()}
        self._recordings = {name: [recordings[name][place] for place in order[name]] for name in names}
        self._bare = {name: [speaking.bare(each, rng) for each in self._recordings[name]] for name in names}
        self._short = rng.random() < 0.2
        if self._short:
            self._bare = {
                n: [speaking.half(each, len(n) % 2) for each in words] for n, words in self._bare.items()
            }
        if self._short or rng.random() < 0.4:
            self._recordings = {name: list(map(self._recorded, words)) for name, words in self._bare.items()}
        self._known, self._unknown = np.split(names, [len(names) * 3 // 5])

    def trials(self) -> Iterator[Trial]:
        with (
            TemporaryDirectory() as folder,
            Vocabulary.open(Path(folder, "words"), create=True) as vocabulary,
        ):
            for name in self._known:
                for audio in self._recordings[name][:TAKES]:
                    vocabulary.add_take(str(name), audio)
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
        name = self._word(0.7)
        audio = self._recordings[name][self._rng.integers(TAKES, len(self._recordings[name]))]
        if self._rng.random() < 0.3:
            audio = Audio(self._disturbances.disturbed(audio.samples, 0)[1].astype(np.float32), RATE)
        recognizer.recognize(audio)
        return [Said(name, 0, audio.duration)]

    def _stream(self, breaths: int) -> tuple[Floats, list[Said]]:
        rng, sound, said = self._rng, np.zeros(3 * RATE, np.float32), []
        for _ in range(breaths):
            breath, spans = speaking.in_one_breath(self._sounds(), rng)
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
        if lot < 0.1 and not self._short:
            return [(None, speaking.half(self._later(self._word(1)), rng.random() < 0.5))]
        if lot < 0.22:  # talk, which may hold a command
            names = [self._word(0.25) for _ in range(rng.integers(2, 4))]
        elif lot < 0.38:
            names = [self._word(0.9) for _ in range(rng.integers(2, 6))]
        else:
            names = [self._word(0.7)]
        return [(name, self._later(name)) for name in names]

    def _word(self, chance_known: float) -> str:
        return str(self._rng.choice(self._known if self._rng.random() < chance_known else self._unknown))

    def _later(self, name: str) -> Floats:
        return self._bare[name][self._rng.integers(TAKES, len(self._bare[name]))]

    def _recorded(self, word: Floats) -> Audio:
        """With margins of hiss, or now and then trimmed."""
        samples = np.pad(word, RATE // 2 * (self._rng.random() < 0.85))
        hiss = self._rng.normal(0, 10 ** (-self._rng.uniform(30, 50) / 20), len(samples))
        return Audio((LEVEL * (samples + hiss)).astype(np.float32), RATE)


def _listen(recognizer: Recognizer, sound: Floats) -> None:
    listener = Listener(recognizer)
    listener.push(Audio((LEVEL * sound).astype(np.float32), RATE))
    listener.finish()
