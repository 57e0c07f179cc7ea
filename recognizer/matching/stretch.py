"""Where an alignment goes wrong. One changed word hardly moves a phrase's mean cost."""

from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Span
from recognizer.matching.alignment import Alignment


class Stretch(NamedTuple):
    """Part of a path: its mean cost and the rest's, and its times in each recording's audio."""

    cost: float
    rest: float
    heard: Span
    take: Span
    position: float  # of its middle, from 0 at the path's start to 1 at its end


def worst_stretch(alignment: Alignment, weight: float) -> Stretch:
    """The dearest part whose steps weigh `weight` together; the whole path, if that weighs less."""
    costs, weights = (np.cumsum([0, *each]) for each in (alignment.costs, alignment.weights))
    weight = min(weight, weights[-1])
    starts = np.minimum(np.concatenate([weights, np.maximum(weights - weight, 0)]), weights[-1] - weight)
    sums = np.interp(starts + weight, weights, costs) - np.interp(starts, weights, costs)
    start, total = starts[sums.argmax()], sums.max()
    steps = np.searchsorted(weights[1:-1], [start + 0.01 * weight, start + 0.99 * weight])
    rows, columns = alignment.path[steps].T
    return Stretch(
        cost=float(total / weight),
        rest=float((costs[-1] - total) / max(weights[-1] - weight, 1e-9)),
        heard=_span(alignment.first.times, *rows),
        take=_span(alignment.second.times, *columns),
        position=float((start + weight / 2) / weights[-1]),
    )


def _span(times: Floats, first: int, last: int) -> Span:
    half = (times[1] - times[0]) / 2 if len(times) > 1 else 0.0
    return Span(float(times[first] - half), float(times[last] + half))
