"""Key chords such as "Ctrl+Shift+T", and what each system calls their keys."""

from __future__ import annotations

from typing import NamedTuple


class Key(NamedTuple):
    keysym: str  # X11 and wtype
    code: int  # Linux input events, for ydotool
    pynput: str


MODIFIERS = {
    "ctrl": Key("Control_L", 29, "ctrl"),
    "shift": Key("Shift_L", 42, "shift"),
    "alt": Key("Alt_L", 56, "alt"),
    "super": Key("Super_L", 125, "cmd"),
}
NAMED_KEYS = {
    **MODIFIERS,
    "enter": Key("Return", 28, "enter"),
    "space": Key("space", 57, "space"),
    "tab": Key("Tab", 15, "tab"),
    "esc": Key("Escape", 1, "esc"),
    "backspace": Key("BackSpace", 14, "backspace"),
    "delete": Key("Delete", 111, "delete"),
    "insert": Key("Insert", 110, "insert"),
    "home": Key("Home", 102, "home"),
    "end": Key("End", 107, "end"),
    "pageup": Key("Prior", 104, "page_up"),
    "pagedown": Key("Next", 109, "page_down"),
    "left": Key("Left", 105, "left"),
    "right": Key("Right", 106, "right"),
    "up": Key("Up", 103, "up"),
    "down": Key("Down", 108, "down"),
    "menu": Key("Menu", 127, "menu"),
    "print": Key("Print", 99, "print_screen"),
    "play": Key("XF86AudioPlay", 164, "media_play_pause"),
    "next": Key("XF86AudioNext", 163, "media_next"),
    "previous": Key("XF86AudioPrev", 165, "media_previous"),
    "mute": Key("XF86AudioMute", 113, "media_volume_mute"),
    "volumeup": Key("XF86AudioRaiseVolume", 115, "media_volume_up"),
    "volumedown": Key("XF86AudioLowerVolume", 114, "media_volume_down"),
    **{f"f{n}": Key(f"F{n}", code, f"f{n}") for n, code in enumerate([*range(59, 69), 87, 88], start=1)},
}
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
