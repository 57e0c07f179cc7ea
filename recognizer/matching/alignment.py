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


def alignments(first: Features, seconds: Sequence[Features], warping: Warping) -> list[Alignment]:
    """With several at once, which takes little longer than with one."""
    batch = Batch.of(seconds)
    local = warping.local(first, batch)
    front = warping.wavefront(local, first, batch)
    warping.finish(front, to_trace=True)
    distances, found = front.totals(batch.lengths) / warping.divisors(first, batch), []
    for lane, (second, distance) in enumerate(zip(seconds, distances.tolist(), strict=True)):
        columns = len(second.vectors)
        own, accumulated = local[:, :columns, lane], front.accumulated[:, :columns, lane]
        path, costs, weights = front.traced(lane, columns) if np.isfinite(distance) else _straight(own)
        found.append(Alignment(first, second, own, accumulated, path, distance, costs, weights))
    return found


def _straight(local: Floats) -> tuple[Integers, Floats, Floats]:
    path = np.linspace((0, 0), np.subtract(local.shape, 1), max(local.shape)).round().astype(int)
    return path, local[tuple(path.T)], np.ones(len(path))
