"""Key chords such as "Ctrl+Shift+T"."""

from __future__ import annotations

from typing import NamedTuple

MODIFIERS = ("ctrl", "shift", "alt", "super")
NAMED_KEYS = (
    *MODIFIERS, "enter", "space", "tab", "esc", "backspace", "delete", "insert", "home", "end", "pageup",
    "pagedown", "left", "right", "up", "down", "menu", "print", "play", "next", "previous", "mute",
    "volumeup", "volumedown", *(f"f{number}" for number in range(1, 13)),
)  # fmt: skip
_OTHER_NAMES = {
    "control": "ctrl", "meta": "super", "win": "super", "cmd": "super", "command": "super", "option": "alt",
    "return": "enter", "escape": "esc", "del": "delete", "ins": "insert", "pgup": "pageup",
    "pgdown": "pagedown", "plus": "+", "backtab": "tab", "mediaplay": "play", "medianext": "next",
    "mediaprevious": "previous", "volumemute": "mute",
}  # fmt: skip


class Chord(NamedTuple):
    """`key` is one character or one of NAMED_KEYS."""

    modifiers: tuple[str, ...]
    key: str

    @classmethod
    def parse(cls, text: str) -> Chord:
        squeezed = "".join(text.lower().split())
        if squeezed == "+" or squeezed.endswith("++"):
            squeezed = squeezed[:-1] + "plus"
        *modifiers, key = (_OTHER_NAMES.get(name, name) for name in squeezed.split("+"))
        for name in modifiers:
            if name not in MODIFIERS:
                raise ValueError(f"“{name}” cannot be held down. Use Ctrl, Shift, Alt or Super.")
        if len(key) != 1 and key not in NAMED_KEYS:
            raise ValueError(f"No key is called “{key}”. Use a character or one of: {', '.join(NAMED_KEYS)}.")
        return cls(tuple(modifiers), key)

    @property
    def keys(self) -> tuple[str, ...]:
        """In the order that they go down."""
        return (*self.modifiers, self.key)
