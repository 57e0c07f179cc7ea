"""The keyboard and pointer of Windows."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress

from app.commands.action import ActionError
from app.commands.chord import MODIFIERS, Chord
from app.desktop.controls import DOWN_S, Button, Controls
from app.desktop.typing_keys import keys_of, utf16_units
from app.desktop.windows.keys import NAMED, Key, keys_for
from app.desktop.windows.user32 import KEY_UP, LOCKED_OUT, UNICODE, Input, User32, key_input, mouse_input

_MODIFIER_KEYS = tuple(dict.fromkeys(NAMED[name] for name in MODIFIERS))
_NO_KEY = Key(0xE8)  # unassigned. Struck before Alt or Windows comes up, it keeps their menus shut.
_BUTTON_DOWN = {"left": 0x02, "right": 0x08, "middle": 0x20}  # and twice that for up
_SWAPPED = {"left": "right", "right": "left", "middle": "middle"}
_WHEEL, _SIDE_WHEEL, _NOTCH = 0x800, 0x1000, 120


class Windows(Controls):
    name = "SendInput"

    def __init__(self, user32: User32) -> None:
        self._user32 = user32
        self._held: dict[str, Key] = {}
        self._buttons: set[Button] = set()

    def check(self) -> str:
        if not self._user32.takes_input():
            raise ActionError(LOCKED_OUT)
        return "The desktop takes input. Programs that run as administrator will not get it."

    def press(self, chord: Chord) -> None:
        self._strike(chord, stay=False)

    def type(self, text: str) -> None:
        inputs = []
        for key in keys_of(text):
            if key in NAMED:
                inputs += self._tap(NAMED[key])
            else:
                units = utf16_units(key)
                inputs += [key_input(0, unit, UNICODE | up) for up in (0, KEY_UP) for unit in units]
        with self._modifiers_lifted(but=()):
            self._user32.send(inputs)

    def hold(self, key: str) -> None:
        if key not in self._held:
            self._held[key] = self._strike(Chord((), key), stay=True)

    def release(self, key: str) -> None:
        self._send([self._held.get(key) or keys_for(key, self._user32.scan)[-1]], down=False)
        self._held.pop(key, None)

    def button(self, button: Button, *, down: bool) -> None:
        flag = _BUTTON_DOWN[_SWAPPED[button] if self._user32.buttons_swapped() else button]
        self._user32.send([mouse_input(flag if down else 2 * flag)])
        (self._buttons.add if down else self._buttons.discard)(button)

    def scroll(self, right: int, down: int) -> None:
        turns = ((_WHEEL, -down), (_SIDE_WHEEL, right))
        self._user32.send([mouse_input(wheel, notches * _NOTCH) for wheel, notches in turns if notches])

    def move_by(self, right: int, down: int) -> None:
        x, y = self._user32.pointer()  # a relative move would be accelerated
        self.move_to(x + right, y + down)

    def move_to(self, x: int, y: int) -> None:
        self._user32.place_pointer(x, y)

    def close(self) -> None:
        with suppress(ActionError):
            for key in reversed(list(self._held)):
                self.release(key)
            for button in list(self._buttons):
                self.button(button, down=False)

    def _strike(self, chord: Chord, *, stay: bool) -> Key:
        *needed, last = (key for name in chord.keys for key in keys_for(name, self._user32.scan))
        held = self._held.values()
        modifiers = [key for key in dict.fromkeys(needed) if key not in held and key != last]
        with self._modifiers_lifted(but=held), self._caps_lock_off(len(chord.key) == 1):
            self._send([*modifiers, last], down=True)
            time.sleep(DOWN_S)
            self._send([*([] if stay or last in held else [last]), *reversed(modifiers)], down=False)
        return last

    @contextmanager
    def _modifiers_lifted(self, but: Collection[Key]) -> Iterator[None]:
        """The user's stay up: Windows does not say whether a finger is still on one."""
        lifted = [key for key in _MODIFIER_KEYS if key not in but and self._user32.is_down(key)]
        if lifted:
            self._user32.send(self._tap(_NO_KEY))
            self._send(lifted, down=False)
        try:
            yield
        finally:
            self._send([key for key in lifted if key in self._held.values()], down=True)

    @contextmanager
    def _caps_lock_off(self, matters: bool) -> Iterator[None]:
        caps_lock = NAMED["caps_lock"]
        toggle = self._tap(caps_lock) if matters and self._user32.is_locked(caps_lock) else []
        self._user32.send(toggle)
        try:
            yield
        finally:
            self._user32.send(toggle)

    def _tap(self, key: Key) -> list[Input]:
        return [self._user32.key(key, down=down) for down in (True, False)]

    def _send(self, keys: Iterable[Key], *, down: bool) -> None:
        self._user32.send([self._user32.key(key, down=down) for key in keys])
