"""Step patterns, and the recurrence that sums local costs along the cheapest path."""

from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats


class Step(NamedTuple):
    """A way into a cell from `rows` and `columns` back.

    `cells` lists the local costs that it pays, last first, as (rows back, columns back, weight).
    """

    rows: int
    columns: int
    cells: tuple[tuple[int, int, int], ...] = ((0, 0, 1),)


# The diagonal comes first: it wins ties, and its weight is also the first cell's.
STEPS: dict[str, tuple[Step, ...]] = {
    "plain": (Step(1, 1), Step(1, 0), Step(0, 1)),
    "symmetric": (Step(1, 1, ((0, 0, 2),)), Step(1, 0), Step(0, 1)),
    # Sakoe and Chiba's P = 1/2: no part of a word is stretched more than threefold.
    "slope-limited": (
        Step(1, 1, ((0, 0, 2),)),
        Step(1, 2, ((0, 0, 1), (0, 1, 2))),
        Step(2, 1, ((0, 0, 1), (1, 0, 2))),
        Step(1, 3, ((0, 0, 1), (0, 1, 1), (0, 2, 2))),
        Step(3, 1, ((0, 0, 1), (1, 0, 1), (2, 0, 2))),
    ),
}


def accumulate(local: Floats, steps: tuple[Step, ...]) -> Floats:
    """The cheapest cost of reaching each cell of `local`, (n, m, templates), from its corner.

    The cells of an anti-diagonal depend only on earlier ones, so each is done in one go.
    """
    rows, columns, lanes = local.shape
    border = max(max(step.rows, step.columns) for step in steps)
    width = border + columns

    def bordered() -> tuple[Floats, Floats]:
        grid = np.empty((border + rows, width, lanes), local.dtype)
        grid[:border] = grid[:, :border] = np.inf
        return grid.reshape(-1, lanes), grid[border:, border:]

    weighted = {}
    for weight in {weight for step in steps for _, _, weight in step.cells}:
        weighted[weight], inside = bordered()
        np.multiply(local, weight, out=inside)
    moves = [
        (step.rows * width + step.columns, [(i * width + j, weighted[weight]) for i, j, weight in step.cells])
        for step in steps
    ]
    total, accumulated = bordered()
    origin, stride = border * width + border, width - 1
    total[origin - width - 1] = 0
    for diagonal in range(rows + columns - 1):
        start = origin + diagonal + max(0, diagonal - columns + 1) * stride
        stop = origin + diagonal + min(diagonal, rows - 1) * stride + 1
        best = None
        for back, cells in moves:
            cost = total[start - back : stop - back : stride]
            for offset, costs in cells:
                cost = cost + costs[start - offset : stop - offset : stride]
            best = cost if best is None else np.minimum(best, cost, out=best)
        total[start:stop:stride] = best
    return accumulated
