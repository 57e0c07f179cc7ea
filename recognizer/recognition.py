"""From an utterance to a result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio
from recognizer.decision import Evidence
from recognizer.engines import DEFAULT_ENGINE, engine_named
from recognizer.engines.engine import Engine
from recognizer.features.front_end import Features
from recognizer.templates import Progress, Template, load_templates, stored_utterance
from recognizer.utterance import Utterance
from recognizer.vocabulary import Vocabulary, Word

MOST_CANDIDATES = 10


@dataclass(frozen=True)
class Candidate:
    """A word, its nearest take, and the engine's distance to it."""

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
    """Recognises a vocabulary's words, and follows its changes. Use from one thread at a time."""

    def __init__(
        self, vocabulary: Vocabulary, engine: str | Engine = DEFAULT_ENGINE, strictness: float = 0.5
    ) -> None:
        self.vocabulary = vocabulary
        self.engine = engine_named(engine) if isinstance(engine, str) else engine
        self.strictness = strictness
        self._state: tuple[object, str] = (None, "")
        self._templates: dict[int, Template] = {}
        self._words: dict[int, Word] = {}

    def refresh(self, progress: Progress | None = None) -> None:
        """Compute the templates that are missing. `progress(done, total)` may raise to cancel."""
        state = (self.vocabulary.revision, self.engine.cache_key)
        if state == self._state:
            return
        known = self._templates if state[1] == self._state[1] else {}
        takes = self.vocabulary.takes()
        new = [take for take in takes if take.id not in known or known[take.id].take != take]
        known = known | {t.take.id: t for t in load_templates(self.vocabulary, self.engine, new, progress)}
        self._templates = {take.id: known[take.id] for take in takes}
        self._words = {word.id: word for word in self.vocabulary.words()}
        self._state = state

    def recognize(self, heard: Audio | Utterance) -> Result:
        self.refresh()
        utterance = self.engine.utterance(heard) if isinstance(heard, Audio) else heard
        return self._decide(utterance, None)

    def recognize_take(self, take_id: int) -> Result:
        """Recognise a take as if it were not enrolled."""
        return self._decide(self.utterance(take_id), take_id)

    def utterance(self, take_id: int) -> Utterance | None:
        self.refresh()
        return stored_utterance(self.vocabulary, self.engine, self._templates[take_id].take)

    def distances(self, take_id: int, other_take_ids: Sequence[int]) -> list[float]:
        """From one take to others; infinite where either holds no speech."""
        self.refresh()
        heard = self._templates[take_id].features
        others = [self._templates[other] for other in other_take_ids if self._templates[other].features]
        found = dict(zip(others, self._match(heard, others, None), strict=True)) if heard and others else {}
        return [float(found.get(self._templates[other], np.inf)) for other in other_take_ids]

    def _match(
        self, heard: dict[str, Features], templates: list[Template], utterance: Utterance | None
    ) -> Floats:
        rows = []
        for s in self.engine.streams:
            compared = s.front_end.compared(heard[s.name], [t.features[s.name] for t in templates], utterance)
            rows.append(s.warping.distances(*compared))
        return self.engine.fuse(np.array(rows))

    def _decide(self, utterance: Utterance | None, left_out: int | None) -> Result:
        if utterance is None:
            return Result(None, None, 0.0, "no speech", 0.0, 0.0)
        start, end = utterance.offset + utterance.start, utterance.offset + utterance.end
        templates = [t for t in self._templates.values() if t.features and t.take.id != left_out]
        if not any(t.take.word_id is not None for t in templates):
            return Result(None, None, 0.0, "no takes to compare with", start, end, (), utterance)
        resampled = utterance.resampled(self.engine.rate)
        distances = self._match(self.engine.features(resampled), templates, resampled)
        best: dict[int | None, Candidate] = {}
        for index in np.argsort(distances):
            take = templates[index].take
            name = "" if take.word_id is None else self._words[take.word_id].name
            best.setdefault(take.word_id, Candidate(name, take.id, float(distances[index])))
        counter = best.pop(None, None)
        ranked = tuple(best.values())[:MOST_CANDIDATES]
        confidence = self.engine.judge.confidence(
            Evidence(ranked[0].distance, tuple(c.distance for c in ranked[1:]))
        )
        reason = None
        if counter and counter.distance < ranked[0].distance:
            reason = "nearer to a counter-example"
        elif self.engine.judge.rejects and confidence < self.strictness:
            reason = "not close enough"
        return Result(
            None if reason else ranked[0].word,
            ranked[0].word,
            confidence,
            reason,
            start,
            end,
            ranked,
            utterance,
        )
