"""Choosing the keyboard and pointer of the desktop that is running."""

import os
import sys
from contextlib import closing

from app.commands.action import ActionError
from app.desktop.controls import Controls


def prepare() -> None:
    """Call this on the main thread, before another thread connects."""
    if sys.platform == "darwin":
        from app.desktop import macos

        macos.prepare()


def connect() -> Controls:
    """Each system's module is imported only there, as it needs that system's libraries."""
    system = sys.platform
    if system == "win32":
        from app.desktop import windows

        return windows.connect()
    if system == "darwin":
        from app.desktop import macos

        return macos.connect()
    if os.environ.get("WAYLAND_DISPLAY"):
        from app.desktop import wayland

        return wayland.connect()
    if os.environ.get("DISPLAY"):
        from app.desktop.x11 import X11

        return X11()
    raise ActionError("Keys cannot be sent without a desktop: neither DISPLAY nor WAYLAND_DISPLAY is set.")


def check_controls() -> str:
    """Which back end is in use, and what shows that it works."""
    with closing(connect()) as controls:
        return f"Actions press keys through {controls.name}. {controls.check()}"
