"""A stretch of mono sound."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import soxr

from recognizer.arrays import Floats


class Span(NamedTuple):
    """An interval in seconds."""

    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Audio:
    """Mono float32 samples, nominally in [-1, 1], at `rate` Hz."""

    samples: Floats
    rate: int

    @property
    def duration(self) -> float:
        return len(self.samples) / self.rate

    def resampled(self, rate: int) -> Audio:
        if rate == self.rate:
            return self
        return Audio(soxr.resample(self.samples, self.rate, rate), rate)

    def between(self, start: float, end: float) -> Audio:
        """The part from `start` to `end` seconds, as far as it exists."""
        first, last = (max(0, round(seconds * self.rate)) for seconds in (start, end))
        return Audio(self.samples[first:last], self.rate)
