"""Step patterns: the moves that a path may make, and what each costs."""

from typing import NamedTuple


class Shares(NamedTuple):
    """A cell costs its local distance times these shares of its row's and its column's weight."""

    row: float
    column: float


ROW, COLUMN, BOTH, MEAN = Shares(1, 0), Shares(0, 1), Shares(1, 1), Shares(0.5, 0.5)


class Move(NamedTuple):
    """A way into a cell from `rows` and `columns` back.

    `cells` lists what it pays for, last first, as (rows back, columns back, shares).
    """

    rows: int
    columns: int
    cells: tuple[tuple[int, int, Shares], ...]


_DOWN, _ACROSS = Move(1, 0, ((0, 0, ROW),)), Move(0, 1, ((0, 0, COLUMN),))
_DIAGONAL = Move(1, 1, ((0, 0, BOTH),))

# The diagonal comes first, so that it wins ties.
STEPS: dict[str, tuple[Move, ...]] = {
    "plain": (Move(1, 1, ((0, 0, MEAN),)), _DOWN, _ACROSS),
    "symmetric": (_DIAGONAL, _DOWN, _ACROSS),
    # After Sakoe and Chiba: no part of a word is stretched more than threefold.
    "slope-limited": (
        _DIAGONAL,
        Move(1, 2, ((0, 0, COLUMN), (0, 1, BOTH))),
        Move(2, 1, ((0, 0, ROW), (1, 0, BOTH))),
        Move(1, 3, ((0, 0, COLUMN), (0, 1, COLUMN), (0, 2, BOTH))),
        Move(3, 1, ((0, 0, ROW), (1, 0, ROW), (2, 0, BOTH))),
    ),
}
