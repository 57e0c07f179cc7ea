"""Key chords such as "Ctrl+Shift+T"."""

from __future__ import annotations

from difflib import get_close_matches
from typing import NamedTuple

_SIDED = ("ctrl", "shift", "alt", "super")
MODIFIERS = (*_SIDED, *(f"right_{name}" for name in _SIDED), "altgr")
TYPING_MODIFIERS = {"shift", "right_shift", "altgr"}  # which give another character, not a shortcut
_KEYPAD = (
    *"0123456789", "enter", "plus", "minus", "multiply", "divide", "decimal", "comma", "equal",
    "home", "end", "pageup", "pagedown", "left", "right", "up", "down", "begin", "insert", "delete",
)  # fmt: skip
NAMED_KEYS = (
    *MODIFIERS, "enter", "space", "tab", "esc", "backspace", "delete", "insert", "home", "end", "pageup",
    "pagedown", "left", "right", "up", "down", "menu", "print", "pause", "caps_lock", "num_lock",
    "scroll_lock", *(f"f{number}" for number in range(1, 25)), *(f"kp_{name}" for name in _KEYPAD),
    "play", "stop", "next", "previous", "rewind", "fast_forward", "record", "eject", "mute", "mic_mute",
    "volumeup", "volumedown", "brightness_up", "brightness_down", "backlight_up", "backlight_down",
    "browser_back", "browser_forward", "browser_refresh", "browser_stop", "browser_search", "browser_home",
    "browser_favorites", "mail", "calculator", "computer", "media_player", "sleep", "power", "help",
    "undo", "redo", "cut", "copy", "paste", "find",
    "henkan", "muhenkan", "kana", "zenkaku_hankaku", "eisu", "hangul", "hanja",
)  # fmt: skip
# What people, Qt and X11 also call them, without spaces, hyphens or underscores.
_OTHER_NAMES = {
    "ctrl": "control ctl strg", "super": "meta win windows cmd command logo", "alt": "option opt",
    "altgr": "altgraph isolevel3shift", "enter": "return", "esc": "escape", "space": "spacebar",
    "tab": "backtab", "backspace": "bksp", "delete": "del", "insert": "ins", "pageup": "pgup prior",
    "pagedown": "pgdown pgdn", "menu": "apps contextmenu", "print": "printscreen prtsc prtscr sysrq sysreq",
    "pause": "break pausebreak", "caps_lock": "caps",
    **{way: f"arrow{way} {way}arrow" for way in ("left", "right", "up", "down")},
    "play": "mediaplay playpause mediaplaypause", "stop": "mediastop", "next": "medianext nexttrack",
    "previous": "mediaprevious prev previoustrack", "mute": "volumemute", "mic_mute": "microphonemute",
    "volumeup": "volup", "volumedown": "voldown", "browser_back": "back", "browser_forward": "forward",
    "browser_refresh": "refresh reload", "browser_search": "search", "browser_home": "homepage",
    "browser_favorites": "favorites favourites bookmarks", "calculator": "calc", "henkan": "convert",
    "muhenkan": "nonconvert", "kana": "hiraganakatakana katakanahiragana", "hangul": "hangeul",
    "zenkaku_hankaku": "hankakuzenkaku", "hanja": "hangulhanja",
    "+": "plus", "-": "minus dash hyphen", "=": "equal equals", ",": "comma", ".": "period dot",
    "/": "slash", "\\": "backslash", ";": "semicolon", "'": "apostrophe quote", "`": "grave backtick",
    "[": "bracketleft leftbracket", "]": "bracketright rightbracket", "_": "underscore",
    "*": "asterisk star",
}  # fmt: skip
_OTHER_KEYPAD_NAMES = {"plus": "add", "minus": "subtract", "comma": "separator", "pagedown": "next"}
_KEYPAD_SIGNS = {"minus": "-", "multiply": "*", "divide": "/", "decimal": ".", "comma": ",", "equal": "="}


class Chord(NamedTuple):
    """`key` is one character or one of NAMED_KEYS."""

    modifiers: tuple[str, ...]
    key: str

    @classmethod
    def parse(cls, text: str) -> Chord:
        squeezed = "".join(text.lower().split())
        if squeezed == "+" or squeezed.endswith("++"):
            squeezed = squeezed[:-1] + "plus"
        *held, key = squeezed.split("+")
        for name in held:
            if _SPELLINGS.get(_bare(name)) not in MODIFIERS:
                raise ValueError(f"“{name}” cannot be held down. Use Ctrl, Shift, Alt, AltGr or Super.")
        return cls(tuple(map(key_named, held)), key_named(key))

    @property
    def keys(self) -> tuple[str, ...]:
        """In the order that they go down."""
        return (*self.modifiers, self.key)


def key_named(name: str) -> str:
    """One character, or the one of NAMED_KEYS that `name` spells. Raises ValueError if it is neither."""
    name = "".join(name.lower().split())
    if len(name) == 1 and name.isprintable():
        return name
    if key := _SPELLINGS.get(_bare(name)):
        return key
    if not name:
        raise ValueError("A key is missing. Write keys as in Ctrl+Shift+T.")
    nearest = dict.fromkeys(_SPELLINGS[near] for near in get_close_matches(_bare(name), _SPELLINGS, 3, 0.7))
    advice = f"Did you mean {' or '.join(nearest)}?" if nearest else "Use one character, or a name like F5."
    raise ValueError(f"No key is called “{name}”. {advice}")


def _bare(name: str) -> str:
    """A last hyphen is the keypad's minus sign."""
    return name[:-1].replace("_", "").replace("-", "") + name[-1:]


def _spellings() -> dict[str, str]:
    names = {key: [_bare(key)] for key in NAMED_KEYS}
    for key, others in _OTHER_NAMES.items():
        names.setdefault(key, []).extend(others.split())
    for key in _SIDED:
        plain = tuple(names[key])
        for sided, side in ((key, "left"), (f"right_{key}", "right")):
            for mark in (side, side[0]):
                names[sided] += [spelled for name in plain for spelled in (mark + name, name + mark)]
    for key in _KEYPAD:
        sign = _KEYPAD_SIGNS.get(key, key)
        ends = (key, sign, _OTHER_KEYPAD_NAMES.get(key, key), *names.get(key, ()), *names.get(sign, ()))
        names[f"kp_{key}"] = [start + end for start in ("kp", "keypad", "num", "numpad") for end in ends]
    return {name: key for key, spelled in names.items() for name in spelled}


_SPELLINGS = _spellings()
