"""An input's own clock, so that nothing depends on the size of its blocks."""

from collections.abc import Callable, Iterator

import numpy as np

from recognizer.audio import Audio

TICKS = 50  # a second


class Ticks:
    """Cuts one input, whose blocks all have one rate, at whole ticks."""

    def __init__(self) -> None:
        self.rest: Audio | None = None  # what has come since the last tick
        self._count = 0

    @property
    def seconds(self) -> float:
        return self._count / TICKS

    def through(self, block: Audio, stride: Callable[[], int]) -> Iterator[Audio]:
        """The ticks that the block completes. `stride` is asked each time how many may come at once."""
        rest, rate = self.rest, block.rate
        if rest and rest.rate != rate:
            raise ValueError(f"The rate changed from {rest.rate} to {rate} Hz: start a new input.")
        samples = np.concatenate([rest.samples, block.samples]) if rest else block.samples
        origin = taken = self._count * rate // TICKS
        last = ((origin + len(samples) + 1) * TICKS - 1) // rate
        while self._count < last:
            self._count = min(self._count + stride(), last)
            first, taken = taken, self._count * rate // TICKS
            yield Audio(samples[first - origin : taken - origin], rate)
        self.rest = Audio(samples[taken - origin :].copy(), rate)
