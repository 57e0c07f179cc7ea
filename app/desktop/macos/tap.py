"""A chord that no other window gets, through an event tap. Unlike a hot key, that needs no main thread."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.desktop.macos.keys import CODES, Layout, codes_for, flags_of
from app.desktop.macos.permission import not_allowed
from app.desktop.shortcut import Shortcut, written

KEY_DOWN, KEY_UP = 10, 11
_MODIFIERS = 0x1E0000  # Shift, Control, Option and Command, on either side


class Tap(Shortcut):
    def __init__(self, chord: Chord, quartz: Any, layouts: Callable[[], list[Layout]]) -> None:
        self._quartz, self.trigger, key = quartz, written(chord), chord.key
        if len(key) > 1 and key not in CODES:
            raise ActionError(f"macOS has no “{key}” key to watch. Choose another.")
        command = any(name.endswith("super") for name in chord.modifiers)
        *needed, self._code = [CODES[key]] if key in CODES else codes_for(key, layouts(), command=command)
        self._flags = flags_of([*needed, *(CODES[name] for name in chord.modifiers)]) & _MODIFIERS
        self._held_flags, self._down = 0, False
        where = (quartz.kCGSessionEventTap, quartz.kCGHeadInsertEventTap, quartz.kCGEventTapOptionDefault)
        self._tap = quartz.CGEventTapCreate(*where, 1 << KEY_DOWN | 1 << KEY_UP, self._filter, None)
        if not self._tap:
            raise not_allowed("a key to be watched")
        source = quartz.CFMachPortCreateRunLoopSource(None, self._tap, 0)
        quartz.CFRunLoopAddSource(quartz.CFRunLoopGetCurrent(), source, quartz.kCFRunLoopDefaultMode)

    def is_down(self, wait_s: float, held: Collection[str]) -> bool:
        self._held_flags = flags_of(CODES[name] for name in held)
        self._quartz.CFRunLoopRunInMode(self._quartz.kCFRunLoopDefaultMode, wait_s, True)
        return self._down

    def close(self) -> None:
        self._quartz.CFMachPortInvalidate(self._tap)

    def _filter(self, _proxy: object, kind: int, event: Any, _data: object) -> Any:
        """An event that is not returned goes no further."""
        quartz = self._quartz
        if kind not in (KEY_DOWN, KEY_UP):  # macOS has turned the tap off, and a release may have been missed
            self._down = False
            quartz.CGEventTapEnable(self._tap, True)
            return event
        if quartz.CGEventGetIntegerValueField(event, quartz.kCGKeyboardEventKeycode) != self._code:
            return event
        matches = not (quartz.CGEventGetFlags(event) ^ self._flags) & _MODIFIERS & ~self._held_flags
        if not (self._down or (matches and kind == KEY_DOWN)):
            return event
        self._down = kind == KEY_DOWN
        return None
