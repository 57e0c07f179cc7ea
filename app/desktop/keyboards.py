"""Sending keystrokes to whichever program has the focus."""

from __future__ import annotations

import os
import shutil
import sys
from typing import Protocol

from app.commands.action import ActionError
from app.commands.chord import Chord
from app.desktop.wayland import Wtype, Ydotool
from app.desktop.windows_macos import Pynput


class Keyboard(Protocol):
    name: str

    def press(self, chord: Chord) -> None: ...

    def type(self, text: str) -> None: ...


def keyboard() -> Keyboard:
    """The way to send keys on this desktop."""
    if sys.platform in ("darwin", "win32"):
        return Pynput()
    if os.environ.get("WAYLAND_DISPLAY"):
        # GNOME and KDE lack the protocol that wtype speaks.
        desktop = os.environ.get("XDG_CURRENT_DESKTOP", "").upper()
        tools: list[Keyboard] = (
            [Ydotool()] if "GNOME" in desktop or "KDE" in desktop else [Wtype(), Ydotool()]
        )
        for tool in tools:
            if shutil.which(tool.name):
                return tool
        names = " or ".join(tool.name for tool in tools)
        raise ActionError(f"Keys cannot be sent on Wayland without help. Install {names}.")
    if os.environ.get("DISPLAY"):
        from app.desktop.x11 import X11

        return X11()
    raise ActionError("Keys cannot be sent without a desktop: neither DISPLAY nor WAYLAND_DISPLAY is set.")
