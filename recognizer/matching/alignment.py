"""One match, kept whole for inspection."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.features.front_end import Batch, Features
from recognizer.matching.warping import Warping


@dataclass(frozen=True, eq=False)
class Alignment:
    """`local` and `accumulated` are (frames of `first`, frames of `second`).

    `path` is (steps, 2), from the first frames to the last. Where the step pattern allows
    no path, `distance` is infinite and `path` is the straight line. `costs` is what each step
    really paid: its local distance, and any penalty for stretching time, times its part of `weights`.
    """

    first: Features
    second: Features
    local: Floats
    accumulated: Floats
    path: Integers
    distance: float
    costs: Floats = field(default_factory=lambda: np.empty(0))
    weights: Floats = field(default_factory=lambda: np.empty(0))


def align(first: Features, second: Features, warping: Warping) -> Alignment:
    return alignments(first, [second], warping)[0]


def alignments(
    first: Features, seconds: Sequence[Features], warping: Warping, batch: Batch | None = None
) -> list[Alignment]:
    """With several at once, which takes little longer than with one.

    `batch` may hold them in several versions, as a front end adapts them. Each is aligned in its nearest.
    """
    versions = batch or Batch.of(seconds)
    local = warping.local(first, versions)
    front = warping.wavefront(local, first, versions)
    warping.finish(front, to_trace=True)
    distances, found = front.totals(versions.lengths) / warping.divisors(first, versions), []
    lanes = distances.reshape(-1, len(seconds)).argmin(axis=0) * len(seconds) + np.arange(len(seconds))
    for lane, second in zip(lanes.tolist(), seconds, strict=True):
        columns, distance = len(second.vectors), float(distances[lane])
        own, accumulated = local[:, :columns, lane], front.accumulated[:, :columns, lane]
        path, costs, weights = front.traced(lane, columns) if np.isfinite(distance) else _straight(own)
        second = versions.lane(lane, second.times) if batch else second
        found.append(Alignment(first, second, own, accumulated, path, distance, costs, weights))
    return found


def _straight(local: Floats) -> tuple[Integers, Floats, Floats]:
    path = np.linspace((0, 0), np.subtract(local.shape, 1), max(local.shape)).round().astype(int)
    return path, local[tuple(path.T)], np.ones(len(path))
