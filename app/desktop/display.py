"""Whether Qt can start. It aborts the whole process when it cannot, so this looks first."""

from __future__ import annotations

import ctypes
import os
import sys
from pathlib import Path

from recognizer.errors import WordwarpError

# library: the Debian package that holds it
DRAWING_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
_WITHOUT_A_WINDOW = "run it on a desktop, or see `wordwarp --help` for the commands that need no window"


class DisplayError(WordwarpError):
    """The window cannot open here."""


def check_display() -> str:
    """A description of the display that the window would open on."""
    if sys.platform != "linux":
        return "the desktop"
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if _wayland_is_running() else "xcb")
    if platform != "xcb":
        check_libraries(DRAWING_LIBRARIES)
        return f"Qt's {platform} platform"
    name = os.environ.get("DISPLAY")
    if not name:
        raise DisplayError(f"There is no display for the window: {_WITHOUT_A_WINDOW}.")
    check_libraries(DRAWING_LIBRARIES | X11_LIBRARIES)
    if not _x11_answers():
        raise DisplayError(f"The display {name} does not answer: {_WITHOUT_A_WINDOW}.")
    return f"X11 display {name}"


def check_libraries(packages: dict[str, str] = DRAWING_LIBRARIES) -> None:
    """By default, those that Qt needs even to draw into a file."""
    missing = [library for library in packages if sys.platform == "linux" and not _loads(library)]
    if missing:
        remedy = f"sudo apt install {' '.join(packages[library] for library in missing)}"
        raise DisplayError(f"Qt needs {', '.join(missing)}. On Debian or Ubuntu: {remedy}")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _wayland_is_running() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY", "")
    return bool(name) and Path(os.environ.get("XDG_RUNTIME_DIR", ""), name).exists()


def _x11_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: a server with no other client resets when its last one leaves, and would refuse Qt.
    return not xcb.xcb_connection_has_error(connection)
