"""Sending keystrokes to whichever program has the focus."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from typing import Protocol

from app.commands.action import ActionError
from app.commands.chord import NAMED_KEYS, Chord

TOOL_TIMEOUT_S = 20.0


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


class Wtype:
    name = "wtype"

    def press(self, chord: Chord) -> None:
        held = ["logo" if name == "super" else name for name in chord.modifiers]
        key = NAMED_KEYS[chord.key].keysym if chord.key in NAMED_KEYS else f"U{ord(chord.key):04X}"
        down = [part for name in held for part in ("-M", name)]
        up = [part for name in reversed(held) for part in ("-m", name)]
        _call(self.name, *down, "-k", key, *up)

    def type(self, text: str) -> None:
        _call(self.name, "--", text)


class Ydotool:
    """Version 1.0 or later. It sends key positions, so characters are those of a US keyboard."""

    name = "ydotool"
    _ROWS = ((2, "1234567890-="), (16, "qwertyuiop[]"), (30, "asdfghjkl;'`"), (43, "\\zxcvbnm,./"))

    def press(self, chord: Chord) -> None:
        codes = [self._code(key) for key in chord.keys]
        _call(self.name, "key", *(f"{code}:1" for code in codes), *(f"{code}:0" for code in reversed(codes)))

    def type(self, text: str) -> None:
        if not text.isascii():
            raise ActionError("ydotool types only ASCII text. Use a program such as wl-copy for the rest.")
        _call(self.name, "type", "--file", "-", text=text)

    def _code(self, key: str) -> int:
        if key in NAMED_KEYS:
            return NAMED_KEYS[key].code
        for first, row in self._ROWS:
            if key in row:
                return first + row.index(key)
        raise ActionError(
            f"ydotool cannot press “{key}”. Name the key as on a US keyboard, with Shift if needed."
        )


class Pynput:
    name = "pynput"

    def __init__(self) -> None:
        try:
            from pynput import keyboard as backend
        except ImportError as error:
            raise ActionError(
                f"Keys cannot be sent: pynput does not load ({error}). Reinstall it."
            ) from error
        self._named, self._controller = backend.Key, backend.Controller()

    def press(self, chord: Chord) -> None:
        try:
            *held, key = (self._named[NAMED_KEYS[k].pynput] if k in NAMED_KEYS else k for k in chord.keys)
        except KeyError:
            raise ActionError(f"This system has no “{chord.key}” key. Choose another.") from None
        with self._controller.pressed(*held):
            self._controller.tap(key)

    def type(self, text: str) -> None:
        self._controller.type(text)


def _call(*command: str, text: str = "") -> None:
    try:
        done = subprocess.run(command, input=text.encode(), capture_output=True, timeout=TOOL_TIMEOUT_S)
    except subprocess.TimeoutExpired:
        raise ActionError(f"{command[0]} did not answer.") from None
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).decode(errors="replace").split())
        raise ActionError(f"{command[0]} failed: {said}")
