"""Windows' virtual key codes."""

from collections.abc import Callable
from typing import NamedTuple

from app.commands.action import ActionError


class Key(NamedTuple):
    code: int
    extended: bool = False  # which tells the arrows from the keypad's, and the right Ctrl from the left


_PLAIN = {
    "ctrl": 0xA2, "shift": 0xA0, "right_shift": 0xA1, "alt": 0xA4, "enter": 0x0D, "space": 0x20, "tab": 0x09,
    "esc": 0x1B, "backspace": 0x08, "pause": 0x13, "caps_lock": 0x14, "scroll_lock": 0x91, "help": 0x2F,
    "kp_multiply": 0x6A, "kp_plus": 0x6B, "kp_comma": 0x6C, "kp_minus": 0x6D, "kp_decimal": 0x6E,
    "kp_begin": 0x0C, "kp_equal": 0x92, "henkan": 0x1C, "muhenkan": 0x1D, "kana": 0xF2, "eisu": 0xF0,
    "zenkaku_hankaku": 0x19, "hangul": 0x15, "hanja": 0x19,
    **{f"f{n + 1}": 0x70 + n for n in range(24)}, **{f"kp_{n}": 0x60 + n for n in range(10)},
}  # fmt: skip
_MOVING = {
    "pageup": 0x21, "pagedown": 0x22, "end": 0x23, "home": 0x24, "left": 0x25, "up": 0x26, "right": 0x27,
    "down": 0x28, "insert": 0x2D, "delete": 0x2E,
}  # fmt: skip
_EXTENDED = {
    **_MOVING, "super": 0x5B, "right_super": 0x5C, "right_ctrl": 0xA3, "right_alt": 0xA5, "altgr": 0xA5,
    "menu": 0x5D, "print": 0x2C, "num_lock": 0x90, "kp_enter": 0x0D, "kp_divide": 0x6F, "sleep": 0x5F,
    "browser_back": 0xA6, "browser_forward": 0xA7, "browser_refresh": 0xA8, "browser_stop": 0xA9,
    "browser_search": 0xAA, "browser_favorites": 0xAB, "browser_home": 0xAC, "mute": 0xAD,
    "volumedown": 0xAE, "volumeup": 0xAF, "next": 0xB0, "previous": 0xB1, "stop": 0xB2, "play": 0xB3,
    "mail": 0xB4, "media_player": 0xB5, "computer": 0xB6, "calculator": 0xB7,
}  # fmt: skip
NAMED = {
    **{name: Key(code) for name, code in _PLAIN.items()},
    **{f"kp_{name}": Key(code) for name, code in _MOVING.items()},
    **{name: Key(code, extended=True) for name, code in _EXTENDED.items()},
}
# Layouts in other scripts give their keys these codes too, and shortcuts go by the code.
US_CODES = {
    **{letter: ord(letter.upper()) for letter in "abcdefghijklmnopqrstuvwxyz0123456789"},
    **{sign: code for code, sign in (*enumerate(";=,-./`", 0xBA), *enumerate("[\\]'", 0xDB))},
}
_SHIFT_STATE = {1: "shift", 2: "ctrl", 4: "alt"}


def keys_for(key: str, scan: Callable[[str], int]) -> list[Key]:
    """The modifiers that the layout needs for it, then the key. `scan` answers as VkKeyScanEx does."""
    if key in NAMED:
        return [NAMED[key]]
    if len(key) > 1:
        raise ActionError(f"Windows has no “{key}” key. Choose another.")
    state, code = divmod(scan(key) & 0xFFFF if ord(key) <= 0xFFFF else 0xFFFF, 0x100)
    if state <= sum(_SHIFT_STATE):
        return [*(NAMED[name] for bit, name in _SHIFT_STATE.items() if state & bit), Key(code)]
    if key in US_CODES:
        return [Key(US_CODES[key])]
    raise ActionError(f"No key gives “{key}” in this keyboard layout. Switch layouts, or type it as text.")
