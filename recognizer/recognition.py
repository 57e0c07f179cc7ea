"""From an utterance to a result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from recognizer.audio import Audio
from recognizer.audio.utterance import Utterance
from recognizer.engines import DEFAULT_ENGINE, engine_named
from recognizer.engines.engine import Engine
from recognizer.errors import ConfigError, VocabularyError
from recognizer.judging.decision import verdict
from recognizer.search.index import Heard, Index, stream_distances
from recognizer.search.locator import Locator
from recognizer.search.ranking import weigh
from recognizer.search.templates import Progress, Template, load_templates
from recognizer.vocabulary import Take, Vocabulary, Word


@dataclass(frozen=True)
class Candidate:
    """A word, its nearest take, and the engine's distance to the word."""

    word: str
    take_id: int
    distance: float


@dataclass(frozen=True, eq=False)
class Result:
    """`word` is None if the utterance is rejected, and `reason` then says why.

    `start` and `end` are seconds from the start of the input. `candidates` are the nearest
    words, nearest first.
    """

    word: str | None
    nearest: str | None
    confidence: float
    reason: str | None
    start: float
    end: float
    candidates: tuple[Candidate, ...] = ()
    utterance: Utterance | None = None


class Recognizer:
    """Recognises a vocabulary's words, and follows its changes. Use from one thread at a time.

    `strictness`, from 0 to 1, sets how much confidence a word needs, unless it has its own.
    """

    def __init__(
        self, vocabulary: Vocabulary, engine: str | Engine = DEFAULT_ENGINE, strictness: float = 0.5
    ) -> None:
        if not 0 <= strictness <= 1:
            raise ConfigError(f"A strictness of {strictness} is out of range: use 0 to 1.")
        self.vocabulary = vocabulary
        self.engine = engine_named(engine) if isinstance(engine, str) else engine
        self.strictness = strictness
        self.longest_word_s = 0.0
        self.locator = Locator()
        self._revision: int | None = None
        self._index = Index(self.engine, [])
        self._takes: dict[int, Take] = {}
        self._templates: dict[Take, Template | None] = {}
        self._words: dict[int | None, Word] = {}

    def refresh(self, progress: Progress | None = None) -> None:
        """Compute the templates that are missing. `progress(done, total)` may raise to cancel."""
        engine, revision = self.engine, self.vocabulary.revision
        if revision == self._revision and engine is self._index.engine:
            return
        known = self._templates if engine.cache_key == self._index.engine.cache_key else {}
        takes, words = self.vocabulary.takes(), self.vocabulary.words()
        known = known | load_templates(
            self.vocabulary, engine, [t for t in takes if t not in known], self.locator, progress
        )
        self._words = {word.id: word for word in words}
        self._takes = {take.id: take for take in takes}
        self._templates = {take: known[take] for take in takes}
        owners = {None, *self._words}  # another program may have removed a word between the two readings
        usable = [each for each in self._templates.values() if each and each.take.word_id in owners]
        self._index, self._revision = Index(engine, usable), revision
        self.longest_word_s = max((t.speech_s for t in usable if t.take.word_id is not None), default=0.0)

    def recognize(self, heard: Audio | Utterance) -> Result:
        """Recognise the one word or phrase in a recording, or an utterance already found."""
        self.refresh()
        return self._recognize(self.engine.utterance(heard) if isinstance(heard, Audio) else heard)

    def recognize_take(self, take_id: int) -> Result:
        """Recognise a take as if it were not enrolled."""
        return self._recognize(self.utterance(take_id), left_out=take_id)

    def utterance(self, take_id: int) -> Utterance | None:
        """The speech in a take; None if the engine finds none."""
        self.refresh()
        audio = self.vocabulary.audio(take_id)
        return self.locator.utterance(self.engine.endpoints, self._take(take_id), audio)

    def distances(self, take_id: int, other_take_ids: Sequence[int]) -> list[float]:
        """From one take to others; infinite where either holds no speech."""
        self.refresh()
        first, *others = (self._templates[self._take(each)] for each in (take_id, *other_take_ids))
        if first is None:
            return [inf] * len(others)
        found = stream_distances(self.engine, Heard(first.features), [each for each in others if each])
        fused = iter(self.engine.fuse(found).tolist())
        return [next(fused) if each else inf for each in others]

    def _take(self, take_id: int) -> Take:
        if take_id not in self._takes:
            raise VocabularyError(f"There is no take {take_id}: it may have been deleted.")
        return self._takes[take_id]

    def _recognize(self, utterance: Utterance | None, left_out: int | None = None) -> Result:
        if utterance is None:
            return Result(None, None, 0.0, "no speech", 0.0, 0.0)
        engine, resampled = self.engine, utterance.resampled(self.engine.rate)
        start, end = utterance.offset + utterance.start, utterance.offset + utterance.end
        heard = Heard(engine.features(resampled), resampled)
        evidence = weigh(engine, resampled, *self._index.nearest(heard, left_out))
        if evidence is None:
            return Result(None, None, 0.0, "no takes to compare with", start, end, (), utterance)
        candidates = tuple(
            Candidate(self._words[match.word_id].name, match.take_id, match.distance)
            for match in (evidence.nearest, *evidence.rivals)
            if match.word_id is not None
        )
        word = self._words[evidence.nearest.word_id]
        strictness = self.strictness if word.strictness is None else word.strictness
        confidence, reason = verdict(engine.judge, evidence, strictness)
        accepted = None if reason else word.name
        return Result(accepted, word.name, confidence, reason, start, end, candidates, utterance)
