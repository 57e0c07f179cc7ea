"""An engine is a value: how speech is found, described, matched and judged."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.decision import Judge, Margin
from recognizer.endpoints.rule import EndpointRule
from recognizer.features.front_end import Features, FrontEnd
from recognizer.matching import Alignment, Warping, align
from recognizer.utterance import Utterance

# Raise it when code, not a setting, changes what a front end computes: old caches then lapse.
FEATURES_REVISION = 1


@dataclass(frozen=True)
class Stream:
    name: str
    front_end: FrontEnd
    warping: Warping
    weight: float = 1.0


@dataclass(frozen=True)
class Engine:
    name: str
    summary: str
    endpoints: EndpointRule
    streams: tuple[Stream, ...]
    judge: Judge = Margin()

    @property
    def rate(self) -> int:
        return self.endpoints.rate

    @property
    def cache_key(self) -> str:
        """Names all that a template depends on, and nothing that only matching does."""
        recipe = (FEATURES_REVISION, self.endpoints, [(each.name, each.front_end) for each in self.streams])
        return f"{self.name}-{hashlib.sha256(repr(recipe).encode()).hexdigest()[:16]}"

    def utterance(self, audio: Audio, bounds: Span | None = None) -> Utterance | None:
        """The speech in a recording, between `bounds` if they are given; None if there is none."""
        span = bounds or self.endpoints.locate(audio)
        return Utterance(audio, *span) if span else None

    def features(self, utterance: Utterance) -> dict[str, Features]:
        utterance = utterance.resampled(self.rate)
        return {stream.name: stream.front_end.extract(utterance) for stream in self.streams}

    def align(self, first: Utterance, second: Utterance) -> dict[str, Alignment]:
        """Each stream's alignment, with `first` as what was heard and `second` as the take."""
        heard, stored = self.features(first), self.features(second)
        alignments = {}
        for stream in self.streams:
            a, b = heard[stream.name], stored[stream.name]
            vectors, (template,) = stream.front_end.compared(a, [b], first.resampled(self.rate))
            alignments[stream.name] = align(
                Features(vectors, a.times), Features(template, b.times), stream.warping
            )
        return alignments

    def fuse(self, distances: Floats) -> Floats:
        """One distance from each stream's, (streams, templates): their weighted geometric mean."""
        weights = np.array([stream.weight for stream in self.streams])
        return np.exp(weights / weights.sum() @ np.log(np.clip(distances, 1e-6, 1e6)))
