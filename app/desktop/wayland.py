"""Keystrokes on Wayland, through a helper program."""

from __future__ import annotations

import subprocess

from app.commands.action import ActionError
from app.commands.chord import Chord
from app.desktop.key_names import KEYS

TOOL_TIMEOUT_S = 20.0


class Wtype:
    name = "wtype"

    def press(self, chord: Chord) -> None:
        held = ["logo" if name == "super" else name for name in chord.modifiers]
        key = KEYS[chord.key].keysym if chord.key in KEYS else f"U{ord(chord.key):04X}"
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
        if key in KEYS:
            return KEYS[key].code
        for first, row in self._ROWS:
            if key in row:
                return first + row.index(key)
        raise ActionError(
            f"ydotool cannot press “{key}”. Name the key as on a US keyboard, with Shift if needed."
        )


def _call(*command: str, text: str = "") -> None:
    try:
        done = subprocess.run(command, input=text.encode(), capture_output=True, timeout=TOOL_TIMEOUT_S)
    except subprocess.TimeoutExpired:
        raise ActionError(f"{command[0]} did not answer.") from None
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).decode(errors="replace").split())
        raise ActionError(f"{command[0]} failed: {said}")
