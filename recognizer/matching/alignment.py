"""One match, kept whole for inspection."""

from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.features.front_end import Features
from recognizer.matching.batch import Batch
from recognizer.matching.steps import STEPS, Step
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
    batch = Batch.of([second.vectors])
    local = warping.local(first.vectors, batch)
    accumulated = warping.accumulated(local, batch.lengths)
    distance = float(warping.ends(accumulated, batch.lengths)[0])
    local, accumulated = local[..., 0], accumulated[..., 0]
    if np.isfinite(distance):
        path = _trace_back(local, accumulated, STEPS[warping.steps])
    else:
        path = np.linspace((0, 0), np.subtract(local.shape, 1), max(local.shape)).round().astype(int)
    return Alignment(first, second, local, accumulated, path, distance)


def _trace_back(local: Floats, accumulated: Floats, steps: tuple[Step, ...]) -> Integers:
    def cost(step: Step) -> float:
        if step.rows > row or step.columns > column:
            return np.inf
        paid = sum(weight * local[row - i, column - j] for i, j, weight in step.cells)
        return accumulated[row - step.rows, column - step.columns] + paid

    row, column = local.shape[0] - 1, local.shape[1] - 1
    path = []
    while row or column:
        step = min(steps, key=cost)
        path += [(row - i, column - j) for i, j, _ in step.cells]
        row, column = row - step.rows, column - step.columns
    return np.array([(0, 0), *reversed(path)])
