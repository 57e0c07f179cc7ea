"""Which program has the focus, and where the monitors are."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager

from Xlib import X, error
from Xlib.display import Display

from app.commands.errors import ActionError
from app.commands.grid import Area, Point


def focus() -> list[str]:
    """Both parts of its WM_CLASS. The focus may be on a child of the window that has one."""
    with _display() as display:
        window = display.get_input_focus().focus
        if window == X.PointerRoot:
            window = display.screen().root.query_pointer().child
        while not isinstance(window, int):
            if names := window.get_wm_class():
                return list(names)
            window = window.query_tree().parent
        return []


def screens() -> list[Area]:
    with _display() as display:
        root = display.screen().root
        monitors = root.xrandr_get_monitors().monitors if hasattr(root, "xrandr_get_monitors") else []
        areas = [Area(each.x, each.y, each.width_in_pixels, each.height_in_pixels) for each in monitors]
        whole, pointer = root.get_geometry(), root.query_pointer()
    areas = list(dict.fromkeys(areas)) or [Area(0, 0, whole.width, whole.height)]
    return sorted(areas, key=lambda each: not each.holds(Point(pointer.root_x, pointer.root_y)))


@contextmanager
def _display() -> Iterator[Display]:
    try:
        with closing(Display()) as display:
            yield display
    except error.BadWindow:
        raise ActionError("The window with the focus has just closed.") from None
    except (error.DisplayError, error.ConnectionClosedError, OSError) as failure:
        raise ActionError(f"The display {os.environ.get('DISPLAY')} does not answer.") from failure
