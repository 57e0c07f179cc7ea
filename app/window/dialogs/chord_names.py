"""A key event of Qt's, as the chord that would send it again."""

from __future__ import annotations

import sys
import unicodedata

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from app.commands.chord import key_named
from app.desktop import key_names
from app.desktop.macos import keys as macos_keys
from app.desktop.windows import keys as windows_keys

Key, Modifier = Qt.Key, Qt.KeyboardModifier

_FLAGS = {
    Modifier.ControlModifier: "Ctrl", Modifier.MetaModifier: "Super", Modifier.AltModifier: "Alt",
    Modifier.ShiftModifier: "Shift",
}  # fmt: skip
_ON_MACOS = {"Ctrl": "Cmd", "Super": "Ctrl"}  # Qt calls Command "Control" there, and Control "Meta"
_MODIFIER_KEYS: dict[int, str] = {
    Key.Key_Control: "Ctrl", Key.Key_Meta: "Super", Key.Key_Super_L: "Super", Key.Key_Super_R: "Super",
    Key.Key_Alt: "Alt", Key.Key_Shift: "Shift", Key.Key_AltGr: "AltGr",
}  # fmt: skip
# Where Qt's own name for a key is none of a chord's, or is that of another key.
_RENAMED: dict[int, str] = {
    Key.Key_Backtab: "Tab", Key.Key_Return: "Enter", Key.Key_Enter: "KP_Enter", Key.Key_Clear: "KP_Begin",
    Key.Key_MediaTogglePlayPause: "Play", Key.Key_MediaPause: "Play", Key.Key_MediaRecord: "Record",
    Key.Key_AudioRewind: "Rewind", Key.Key_AudioForward: "Fast_Forward", Key.Key_Stop: "Browser_Stop",
    Key.Key_Cancel: "Browser_Stop", Key.Key_MonBrightnessUp: "Brightness_Up", Key.Key_LaunchMail: "Mail",
    Key.Key_MonBrightnessDown: "Brightness_Down", Key.Key_KeyboardBrightnessUp: "Backlight_Up",
    Key.Key_KeyboardBrightnessDown: "Backlight_Down", Key.Key_LaunchMedia: "Media_Player",
    Key.Key_PowerOff: "Power", Key.Key_Eisu_toggle: "Eisu", Key.Key_Dead_Grave: "`", Key.Key_Dead_Acute: "´",
    Key.Key_Dead_Circumflex: "^", Key.Key_Dead_Tilde: "~", Key.Key_Dead_Diaeresis: "¨",
}  # fmt: skip
_X_OFFSET = 8  # Qt's scan codes on Linux are the kernel's plus this
_NAMED_PLACES = {key.code + _X_OFFSET: name for name, key in key_names.KEYS.items()}
_RIGHT_HAND_KEYSYMS = (0xFFE2, 0xFFE4, 0xFFEA, 0xFFEC)
_RIGHT_HAND_ON_MACOS = [code for name, code in macos_keys.CODES.items() if name.startswith("right_")]
_RIGHT_HAND_SCAN_CODES = (0x36, 0xE01D, 0xE038, 0xE05C)


def is_modifier(event: QKeyEvent) -> bool:
    return event.key() in _MODIFIER_KEYS


def chord_of(event: QKeyEvent, system: str = sys.platform) -> str | None:
    """None for a key that has no name. Shift stays beside a symbol that needs it, which does no harm."""
    own_names = _ON_MACOS if system == "darwin" else {}
    held = [name for flag, name in _FLAGS.items() if event.modifiers() & flag]
    if event.key() == Key.Key_Backtab and "Shift" not in held:
        held.append("Shift")
    key: str | None
    if modifier := _MODIFIER_KEYS.get(event.key()):
        held = [name for name in held if name != modifier]
        key = "Right_" * _on_the_right(event, system) + own_names.get(modifier, modifier)
    elif Key.Key_Space < event.key() <= sys.maxunicode:
        key = _character(event, system, shortcut="Ctrl" in held or "Super" in held)
    else:
        key = _name(event, system)
    # macOS counts the arrows as part of the keypad, which has none of its own there.
    if key and event.modifiers() & Modifier.KeypadModifier and (system != "darwin" or len(key) == 1):
        key = _on_the_keypad(key)
    return key and "+".join([*(own_names.get(name, name) for name in held), key])


def _character(event: QKeyEvent, system: str, *, shortcut: bool) -> str:
    letter = chr(event.key())
    if letter.isalpha() and shortcut and "LATIN" not in unicodedata.name(letter, ""):
        letter = _us_character(event, system) or letter  # Ctrl+C is Ctrl+C in any script
    elif event.text().upper() == letter:
        letter = event.text()  # Qt's I may be the dotless Turkish one
    small = letter.lower()[0]
    return small.upper() if small.upper().lower() == small else small


def _name(event: QKeyEvent, system: str) -> str | None:
    name = _RENAMED.get(event.key()) or QKeySequence(event.key()).toString()
    if _key_named(name):
        return name
    return _NAMED_PLACES.get(event.nativeScanCode()) if system == "linux" else None  # as F13 is, "Tools"


def _on_the_keypad(key: str) -> str:
    name = _key_named("kp_plus" if key == "+" else f"kp_{key}")
    return f"KP_{name.removeprefix('kp_').title()}" if name else key


def _us_character(event: QKeyEvent, system: str) -> str | None:
    if system == "win32":
        return {code: key for key, code in windows_keys.US_CODES.items()}.get(event.nativeVirtualKey())
    if system == "darwin":
        return macos_keys.US_CHARACTERS.get(event.nativeVirtualKey())
    return key_names.US_CHARACTERS.get(event.nativeScanCode() - _X_OFFSET)


def _on_the_right(event: QKeyEvent, system: str) -> bool:
    if system == "win32":
        return event.nativeScanCode() in _RIGHT_HAND_SCAN_CODES and event.key() != Key.Key_AltGr
    return event.nativeVirtualKey() in (_RIGHT_HAND_ON_MACOS if system == "darwin" else _RIGHT_HAND_KEYSYMS)


def _key_named(name: str) -> str | None:
    try:
        return key_named(name)
    except ValueError:
        return None
