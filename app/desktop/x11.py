"""Keystrokes on X11, through the XTEST extension."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

from Xlib import XK, X
from Xlib.display import Display
from Xlib.error import DisplayError

from app.commands.action import ActionError
from app.commands.chord import Chord
from app.desktop.key_names import KEYS

SETTLE_S = 0.15  # a program looks a key up when it reads the event, not when it was sent
LAYOUT_GROUP_MASK = 0x6000


class X11:
    name = "X11"

    def press(self, chord: Chord) -> None:
        with _keys() as keys:
            keys.strike([code for key in chord.keys for code in keys.codes(_keysym(key))])

    def type(self, text: str) -> None:
        with _keys() as keys:
            # Under Caps Lock or a second layout the ordinary keys would give other letters.
            as_printed = not keys.display.screen().root.query_pointer().mask & (
                X.LockMask | LAYOUT_GROUP_MASK
            )
            for letter in text.replace("\r\n", "\n"):
                keysym = _keysym({"\n": "enter", "\t": "tab"}.get(letter, letter))
                keys.strike(keys.codes(keysym) if as_printed else [keys.borrow(keysym)])


class _Keys:
    """The keyboard map. A symbol that no key gives is lent to an unused key for the moment."""

    def __init__(self, display: Display) -> None:
        self.display = display
        first, last = display.display.info.min_keycode, display.display.info.max_keycode
        symbols = display.get_keyboard_mapping(first, last - first + 1)
        self._unused = [code for code, row in enumerate(symbols, start=first) if not any(row)]
        self._borrowed: dict[int, int] = {}

    def codes(self, keysym: int) -> list[int]:
        for code, level in self.display.keysym_to_keycodes(keysym):
            if level < 2:
                return [self.display.keysym_to_keycode(XK.XK_Shift_L)] * level + [code]
        return [self.borrow(keysym)]

    def borrow(self, keysym: int) -> int:
        if not self._unused:
            raise ActionError("The keyboard layout has no spare key for this character. Choose another.")
        if keysym not in self._borrowed:
            if len(self._borrowed) == len(self._unused):
                self.give_back()
            self._borrowed[keysym] = self._unused[len(self._borrowed)]
            self.display.change_keyboard_mapping(self._borrowed[keysym], [(keysym, keysym)])
        return self._borrowed[keysym]

    def give_back(self) -> None:
        if self._borrowed:
            time.sleep(SETTLE_S)
        while self._borrowed:
            self.display.change_keyboard_mapping(self._borrowed.popitem()[1], [(X.NoSymbol, X.NoSymbol)])
        self.display.sync()

    def strike(self, codes: list[int]) -> None:
        for code in codes:
            self.display.xtest_fake_input(X.KeyPress, code)
        for code in reversed(codes):
            self.display.xtest_fake_input(X.KeyRelease, code)
        self.display.sync()


@contextmanager
def _keys() -> Iterator[_Keys]:
    try:
        display = Display()
    except DisplayError as error:
        raise ActionError(f"Keys cannot be sent: {error}") from error
    try:
        if not display.has_extension("XTEST"):
            raise ActionError("Keys cannot be sent: this X server lacks the XTEST extension.")
        keys = _Keys(display)
        try:
            yield keys
        finally:
            keys.give_back()
    finally:
        display.close()


def _keysym(key: str) -> int:
    if key in KEYS:
        XK.load_keysym_group("xf86")
        return XK.string_to_keysym(KEYS[key].keysym.replace("XF86", "XF86_"))
    return ord(key) if ord(key) < 0x100 else 0x01000000 + ord(key)
