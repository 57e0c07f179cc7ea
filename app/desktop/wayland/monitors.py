"""Where the monitors lie."""

from __future__ import annotations

from collections.abc import Iterable

from app.commands.errors import ActionError
from app.commands.grid import Area, Point
from app.desktop.wayland.wire import Compositor


def monitors_showing(x: int, y: int) -> list[Area]:
    """All of them, provided that one shows the point."""
    with Compositor() as compositor:
        areas = list(monitors(compositor).values())
    if not any(area.holds(Point(x, y)) for area in areas):
        raise ActionError(f"No monitor shows the point {x}, {y}. Choose one on the screen.")
    return areas


def monitors(compositor: Compositor) -> dict[int, Area]:
    """Each wl_output as it is now, after scaling and rotation."""
    return {output.id: Area(*output.area) for output in compositor.outputs()}


def around(areas: Iterable[Area]) -> Area:
    """The smallest area that holds them all."""
    lefts, tops, rights, bottoms = zip(*((x, y, x + w, y + h) for x, y, w, h in areas), strict=True)
    return Area(min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops))
