"""What was just heard."""

from __future__ import annotations

from dataclasses import dataclass, replace

from recognizer.audio import Audio, Span


@dataclass(frozen=True, eq=False)
class Utterance:
    """Speech from `start` to `end` seconds within `audio`, which keeps the margins around it.

    `offset` is where `audio` itself begins in the input that it was cut from.
    """

    audio: Audio
    start: float
    end: float
    offset: float = 0.0

    @property
    def speech(self) -> Audio:
        return self.audio.between(self.start, self.end)

    @property
    def span(self) -> Span:
        """The speech, in seconds from the start of the input."""
        return Span(self.offset + self.start, self.offset + self.end)

    def resampled(self, rate: int) -> Utterance:
        return self if rate == self.audio.rate else replace(self, audio=self.audio.resampled(rate))
