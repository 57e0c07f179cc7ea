"""Stretches of frames."""

import numpy as np

from recognizer.arrays import Flags

Run = tuple[int, int]  # frames, from the first to just past the last


def runs_of(flags: Flags) -> list[Run]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def grown(word: Run, runs: list[Run], gap: float, longest: float = np.inf) -> Run:
    """`word` with the runs that it reaches across gaps of up to `gap` frames, within the `longest` length."""
    start, stop = word
    for first, last in runs:
        if 0 <= first - stop <= gap and last - start <= longest:
            stop = last
    for first, last in reversed(runs):
        if 0 <= start - last <= gap and stop - first <= longest:
            start = first
    return start, stop
