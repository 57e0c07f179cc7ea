"""Reaching any point of the screen in a few words."""

from __future__ import annotations

import math
from typing import NamedTuple

SIDE = 3  # cells


class Point(NamedTuple):
    x: int
    y: int


class Area(NamedTuple):
    """In the coordinates that the system lays its monitors out in."""

    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return Point(math.floor(self.x + self.width / 2), math.floor(self.y + self.height / 2))

    def holds(self, point: Point) -> bool:
        return self.x <= point.x < self.x + self.width and self.y <= point.y < self.y + self.height

    def cell(self, number: int) -> Area:
        """They are numbered from 1, in reading order."""
        (row, column), width, height = divmod(number - 1, SIDE), self.width / SIDE, self.height / SIDE
        return Area(self.x + column * width, self.y + row * height, width, height)


class Grid(NamedTuple):
    screen: Area
    area: Area  # the part of it that is divided now
