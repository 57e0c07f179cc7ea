"""Which key, under which modifiers and in which of the user's layouts, gives a symbol."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from Xlib import X

from app.commands.chord import MODIFIERS
from app.commands.errors import ActionError
from app.desktop.key_names import KEYS, LAYOUT_SWITCHES, XKB_OFFSET
from app.desktop.x11.keymap import Keymap, keysym_named, keysym_of

_LAST_MAIN_KEY = 135  # beyond it are keys, such as the keypad's brackets, that few programs know


class Stroke(NamedTuple):
    code: int
    group: int
    modifiers: tuple[str, ...] = ()
    num_lock: bool | None = None  # None where it makes no difference


class Modifier(NamedTuple):
    code: int
    mask: int


def keysym(key: str) -> int:
    return keysym_named(KEYS[key].keysym) if key in KEYS else keysym_of(key)


class Layout:
    """The keyboard as it is just now, less the keys that are lent."""

    def __init__(self, keymap: Keymap, group: int, lent: Collection[int]) -> None:
        self.keymap, self.group, self._lent = keymap, group % len(keymap.groups), lent
        self._keysyms, self._strokes = cache(keymap.keysyms), cache(self._find_strokes)
        self.modifier = cache(self._find_modifier)
        lock = self.modifier("num_lock", self.group)
        self.num_lock = lock.mask if lock else 0

    def stroke(self, key: str) -> Stroke | None:
        """In the active layout if it has the symbol, or else in the first that does."""
        for group in (self.group, *range(len(self.keymap.groups))):
            if strokes := self._strokes(keysym(key), group):
                usual = KEYS[key].code + XKB_OFFSET if key in KEYS else None
                return next((stroke for stroke in strokes if stroke.code == usual), strokes[0])
        return None

    def key_to_hold(self, key: str) -> Stroke | None:
        if key not in MODIFIERS:
            return self.stroke(key)
        modifier = self.modifier(key, self.group)
        return Stroke(modifier.code, self.group) if modifier else None

    def check_modifiers(self, names: Sequence[str], group: int) -> None:
        for name in names:
            if not self.modifier(name, group):
                raise ActionError(f"No key acts as “{name}” in this keyboard layout. Choose other keys.")

    def switches_layout(self, code: int, mask: int, group: int) -> bool:
        """As Shift does after Ctrl, for many who write in two scripts."""
        return self._keysyms(mask, group)[code] in LAYOUT_SWITCHES

    def _find_modifier(self, name: str, group: int) -> Modifier | None:
        """Wherever it has been moved to. The one on the other side will do."""
        twin = name.removeprefix("right_") if name.startswith("right_") else f"right_{name}"
        plain = self._keysyms(0, group)
        for key in filter(KEYS.__contains__, (name, twin)):
            for code in (KEYS[key].code + XKB_OFFSET, *range(len(plain))):
                if plain[code] == keysym(key) and (mask := self.keymap.effect(code, group).mask):
                    return Modifier(code, mask)
        return None

    def _find_strokes(self, symbol: int, group: int) -> list[Stroke]:
        """The ways to a keysym, the plainest first."""
        shift, altgr = self.modifier("shift", group), self.modifier("altgr", group)
        levels: dict[tuple[str, ...], int] = {(): 0}
        if shift:
            levels["shift",] = X.ShiftMask
        if altgr:
            levels |= {("altgr", *names): altgr.mask | mask for names, mask in levels.items()}
        found = []
        for names, mask in levels.items():
            off, on = self._keysyms(mask, group), self._keysyms(mask | self.num_lock, group)
            for code, pair in enumerate(zip(off, on, strict=True)):
                if symbol and symbol in pair and code not in self._lent:
                    num_lock = None if pair[0] == pair[1] else pair[1] == symbol
                    found.append(Stroke(code, group, names, num_lock))
        return sorted(found, key=lambda stroke: stroke.code > _LAST_MAIN_KEY)
