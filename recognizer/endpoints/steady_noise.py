"""Noise that has just begun: a fan, or the room itself when a muted microphone comes back.

The floor takes over 3 s to follow, so that a phrase cannot lift it. But speech is never steady for
long, so a steady sound stands in for the floor meanwhile. If it stops, it was no background after all.
"""

from collections import deque
from enum import Enum, auto

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.endpoints.bounds import SILENT

STEADY = 18  # rows, 40 ms apart
KEPT = 200  # rows; by then the floor and the loud level have caught up
RISE_DB, FALL_DB = 4.0, 10.0
# The standard deviation of the average band, and of the whole. Machines have 1 or 2 dB, and speech about 10.
SPREAD_DB = 3.0


class Change(Enum):
    NONE = auto()
    BEGAN = auto()  # the last STEADY rows were a new background
    ENDED = auto()  # it has stopped, or after KEPT rows the floor has taken over


class SteadyNoise:
    def __init__(self) -> None:
        self._run: deque[Floats] = deque(maxlen=STEADY)  # the latest rows that all stood over the floor
        self._noise: Floats | None = None
        self._weights: Floats = np.empty(0)  # of the bands, as the floor before it had them
        self._stops_at = 0.0
        self._age = 0

    def follow(self, power: Floats, floor: Floats) -> tuple[Floats, Change]:
        """From the next row of band powers and the floor under it, the noise to measure that row by."""
        change = Change.NONE
        if self._noise is not None:
            self._age += 1
            if power @ self._weights < self._stops_at or self._age > KEPT:
                self._noise, change = None, Change.ENDED
            else:
                floor = np.maximum(floor, self._noise)
        weights = 1 / (len(floor) * (floor + SILENT))
        if power @ weights > 10 ** (RISE_DB / 10):
            self._run.append(power)
        else:
            self._run.clear()
        if len(self._run) < STEADY or not _is_steady(rows := np.array(self._run), weights):
            return floor, change
        self._run.clear()
        self._noise = np.maximum(floor, np.sort(rows, axis=0)[STEADY // 5])
        rise = float(np.median(rows @ weights))
        self._weights, self._stops_at, self._age = weights, max(rise**0.5, rise / 10 ** (FALL_DB / 10)), 0
        return self._noise, Change.BEGAN


def _is_steady(rows: Floats, weights: Floats) -> bool:
    bands, whole = dsp.decibels(rows).std(axis=0).mean(), dsp.decibels(rows @ weights).std()
    return bool(max(bands, whole) < SPREAD_DB)
