"""Where the monitors lie."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from app.commands.errors import ActionError
from app.desktop.wayland.wire import Compositor


class Area(NamedTuple):
    left: int
    top: int
    width: int
    height: int

    @classmethod
    def around(cls, areas: Iterable[Area]) -> Area:
        lefts, tops, rights, bottoms = zip(*((x, y, x + w, y + h) for x, y, w, h in areas), strict=True)
        return cls(min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops))

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x - self.left < self.width and 0 <= y - self.top < self.height


def monitors_showing(x: int, y: int) -> list[Area]:
    """All of them, provided that one shows the point."""
    with Compositor() as compositor:
        areas = list(monitors(compositor).values())
    if not any(area.holds(x, y) for area in areas):
        raise ActionError(f"No monitor shows the point {x}, {y}. Choose one on the screen.")
    return areas


def monitors(compositor: Compositor) -> dict[int, Area]:
    """Each wl_output as it is now, after scaling and rotation."""
    return {output.id: Area(*output.area) for output in compositor.outputs()}
