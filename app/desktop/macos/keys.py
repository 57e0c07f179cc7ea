"""macOS's key codes, which are places on the keyboard, and the flags that go with them."""

import json
import subprocess
import sys
from collections.abc import Iterable, Sequence

from app.commands.action import ActionError
from app.desktop.macos import layout_reader

Layout = dict[str, list[str]]  # for each set of modifiers, what each key code gives

_FUNCTION_KEYS = (122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111, 105, 107, 113, 106, 64, 79, 80, 90)
CODES = {
    "ctrl": 0x3B, "shift": 0x38, "alt": 0x3A, "super": 0x37, "right_ctrl": 0x3E, "right_shift": 0x3C,
    "right_alt": 0x3D, "altgr": 0x3D, "right_super": 0x36, "enter": 0x24, "space": 0x31, "tab": 0x30,
    "esc": 0x35, "backspace": 0x33, "delete": 0x75, "help": 0x72, "home": 0x73, "end": 0x77, "pageup": 0x74,
    "pagedown": 0x79, "left": 0x7B, "right": 0x7C, "down": 0x7D, "up": 0x7E, "menu": 0x6E,
    "kp_enter": 0x4C, "kp_plus": 0x45, "kp_minus": 0x4E, "kp_multiply": 0x43, "kp_divide": 0x4B,
    "kp_decimal": 0x41, "kp_comma": 0x5F, "kp_equal": 0x51, "eisu": 0x66, "kana": 0x68,
    **{f"kp_{n}": code for n, code in enumerate((*range(0x52, 0x5A), 0x5B, 0x5C))},
    **{f"f{n}": code for n, code in enumerate(_FUNCTION_KEYS, start=1)},
}  # fmt: skip
# These are no keys to macOS, but events of the system: NX_KEYTYPE_* in ev_keymap.h.
MEDIA = {
    "volumeup": 0, "volumedown": 1, "brightness_up": 2, "brightness_down": 3, "mute": 7, "eject": 14,
    "play": 16, "next": 17, "previous": 18, "fast_forward": 19, "rewind": 20, "backlight_up": 21,
    "backlight_down": 22,
}  # fmt: skip
US_CHARACTERS = dict(enumerate("asdfhgzxcv§bqweryt123465=97-80]ou[ip\nlj'k;\\,/nm.\t `"))

# A modifier's flag, and the low bit that tells its side.
_MODIFIER_FLAGS = {
    "shift": 0x20002, "right_shift": 0x20004, "ctrl": 0x40001, "right_ctrl": 0x42000, "alt": 0x80020,
    "right_alt": 0x80040, "super": 0x100008, "right_super": 0x100010,
}  # fmt: skip
MODIFIER_FLAGS = {CODES[name]: flag for name, flag in _MODIFIER_FLAGS.items()}
_KEYPAD_FLAG, _FUNCTION_FLAG = 0x200000, 0x800000
_KEYPAD = {code for name, code in CODES.items() if name.startswith("kp_")}
_ARROWS = {CODES[name] for name in ("left", "right", "down", "up")}
_FUNCTIONS = {*_FUNCTION_KEYS, *range(CODES["help"], CODES["up"] + 1)}


def flags_of(down: Iterable[int], key: int | None = None) -> int:
    """As a real keyboard sets them. The system's own shortcuts, such as Ctrl+Left, need them all."""
    flags = _KEYPAD_FLAG * (key in _KEYPAD | _ARROWS) | _FUNCTION_FLAG * (key in _FUNCTIONS)
    for code in down:
        flags |= MODIFIER_FLAGS.get(code, 0)
    return flags


def codes_for(key: str, layouts: Sequence[Layout], *, command: bool) -> list[int]:
    """The modifiers that the layout needs for a character, then its key.

    With Command many layouts change, as Russian does to Latin. Without it, a key found in the second, Latin
    layout gives another letter unless the event names its own.
    """
    for layout in layouts:
        for level in ("super" if command else "", "shift", "alt", "alt shift", ""):
            for code, letter in enumerate(layout[level]):
                if letter == key and code not in _KEYPAD:
                    return [*(CODES[name] for name in level.split() if name != "super"), code]
    raise ActionError(f"No key gives “{key}” in this keyboard layout. Switch layouts, or type it as text.")


def read_layout() -> list[Layout]:
    try:
        command = [sys.executable, "-I", "-S", layout_reader.__file__]
        return json.loads(subprocess.run(command, capture_output=True, check=True, timeout=10).stdout)
    except (OSError, subprocess.SubprocessError) as error:
        raise ActionError(
            "The keyboard layout cannot be read. Choose it again in System Settings."
        ) from error
