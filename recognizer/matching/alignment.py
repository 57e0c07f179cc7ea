"""One match, kept whole for inspection."""

from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.features.front_end import Batch, Features
from recognizer.matching.warping import Warping


@dataclass(frozen=True, eq=False)
class Alignment:
    """`local` and `accumulated` are (frames of `first`, frames of `second`).

    `path` is (steps, 2), from the first frames to the last. Where the step pattern allows
    no path, `distance` is infinite and `path` is the straight line.
    """

    first: Features
    second: Features
    local: Floats
    accumulated: Floats
    path: Integers
    distance: float


def align(first: Features, second: Features, warping: Warping) -> Alignment:
    batch = Batch.of([second])
    local = warping.local(first, batch)
    front = warping.wavefront(local, first, batch)
    front.advance(front.diagonals)
    distance = float((front.totals(batch.lengths) / warping.divisors(first, batch))[0])
    rows, columns, _ = local.shape
    straight = np.linspace((0, 0), (rows - 1, columns - 1), max(rows, columns)).round().astype(int)
    path = front.path() if np.isfinite(distance) else straight
    return Alignment(first, second, local[..., 0], front.accumulated[..., 0], path, distance)
