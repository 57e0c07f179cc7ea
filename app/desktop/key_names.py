"""What each system calls the keys that a chord can name."""

from typing import NamedTuple


class Key(NamedTuple):
    keysym: str  # X11 and wtype
    code: int  # Linux input events, for ydotool
    pynput: str


KEYS = {
    "ctrl": Key("Control_L", 29, "ctrl"),
    "shift": Key("Shift_L", 42, "shift"),
    "alt": Key("Alt_L", 56, "alt"),
    "super": Key("Super_L", 125, "cmd"),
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
