"""Columns of analysed sound that move along with the clock."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from app.hearing.scope import Frame
from recognizer.arrays import Floats

Table = np.typing.NDArray[Any]


class Scroll:
    """Analyses only the columns that have come in since the last frame, whose sound is all that it needs.

    `analyse(stretches, rate)` takes a row of samples for each column, and gives a row of values for each.
    """

    def __init__(
        self, seconds: float, column_s: float, window_s: float, analyse: Callable[[Floats, int], Table]
    ) -> None:
        self._count, self._column_s, self._window_s = round(seconds / column_s), column_s, window_s
        self._analyse = analyse
        self.restart()

    def restart(self) -> None:
        """The next frame does not follow from the last."""
        self._rate = self._next = 0  # a column starts at its number times `column_s`, on the frame's clock
        self.filled = 0  # the columns before these show silence

    def update(self, frame: Frame) -> Table:
        """(values, columns), with the newest column last. The next update changes it in place."""
        rate, size = frame.audio.rate, round(self._window_s * frame.audio.rate)
        stop = math.floor((frame.end - self._window_s) / self._column_s + 1e-6) + 1
        first = max(math.ceil(frame.start / self._column_s - 1e-6), stop - self._count)
        if rate != self._rate or not first <= self._next <= stop:
            silence = self._analyse(np.zeros((1, size), np.float32), rate)
            self._table = np.ascontiguousarray(silence.T.repeat(self._count, axis=1))
            self._rate, self._next, self.filled = rate, first, 0
        if (fresh := stop - self._next) > 0:
            starts = np.rint((np.arange(self._next, stop) * self._column_s - frame.start) * rate).astype(int)
            stretches = frame.audio.samples.take(starts[:, None] + np.arange(size), mode="clip")
            cells = self._table.reshape(-1)
            cells[:-fresh] = cells[fresh:]  # moves every row at once; what wraps round is then written over
            self._table[:, -fresh:] = self._analyse(stretches, rate).T
            self._next, self.filled = stop, min(self._count, self.filled + fresh)
        return self._table
