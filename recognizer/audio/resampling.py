"""Resampling a stream without holding it up."""

from functools import lru_cache
from math import ceil, gcd

import numpy as np
import soxr

from recognizer.arrays import Floats

REACH_S = 0.0045  # of the filter, each way
BETA, TRANSITION_HZ = 9.0, 640.0  # of a Kaiser window that long: 90 dB down beyond the new rate's range
STEP_S, LONGEST_STEP_S = 0.0025, 0.021  # a short step's filters stay in the processor's cache


class Resampler:
    """soxr's stream keeps back up to 45 ms, which every answer would wait for. This keeps back 5.

    It does so for the usual microphones' rates, which come into step with the new one every few
    milliseconds. Any other goes through soxr.
    """

    def __init__(self, rate: int, new_rate: int) -> None:
        period = rate // gcd(rate, new_rate)
        self._step = period * ceil(STEP_S * rate / period)
        is_usual = rate > new_rate and self._step < LONGEST_STEP_S * rate
        self._stream = None if is_usual else soxr.ResampleStream(rate, new_rate, 1)
        self._ratio, self._received, self._made = new_rate / rate, 0, 0
        if is_usual:
            self._filters, self._early = _filters(rate, new_rate, self._step)
            self._waiting: Floats = np.zeros(len(self._filters) - self._step, np.float32)

    def push(self, samples: Floats, *, last: bool = False) -> Floats:
        if self._stream:
            return self._stream.resample_chunk(samples, last=last)
        size, self._received = len(self._filters), self._received + len(samples)
        sound = np.concatenate([self._waiting, samples, np.zeros(size * last, np.float32)], dtype=np.float32)
        steps = (len(sound) - size) // self._step + 1
        windows = np.ndarray((steps, 1, size), np.float32, sound, strides=(4 * self._step, 0, 4))
        # One product for each step, so that the size of the caller's blocks cannot change a digit.
        made = (windows @ self._filters).ravel()
        first, self._waiting = self._made - self._early, sound[steps * self._step :]
        self._made += len(made)
        return made[max(0, -first) : max(0, round(self._received * self._ratio) - first)]


@lru_cache(maxsize=4)
def _filters(rate: int, new_rate: int, step: int) -> tuple[Floats, int]:
    """From the latest samples to a step's worth of new ones; and by how many those lag."""
    early = ceil(REACH_S * new_rate)
    heard = np.arange(-2 * ceil(REACH_S * rate) - ceil(rate / new_rate), step) / rate
    apart = heard[:, None] - (np.arange(step * new_rate // rate) - early) / new_rate
    window = np.i0(BETA * np.sqrt(np.maximum(1 - np.square(apart / REACH_S), 0))) / np.i0(BETA)
    width = new_rate - TRANSITION_HZ
    return (width / rate * np.sinc(width * apart) * window * (np.abs(apart) < REACH_S)).astype(
        np.float32
    ), early
