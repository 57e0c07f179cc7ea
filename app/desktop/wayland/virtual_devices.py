"""A keyboard and a pointer that are plugged into the compositor by its own protocols."""

from __future__ import annotations

import tempfile
import time
from abc import ABC, abstractmethod
from contextlib import suppress

from app.commands.errors import ActionError
from app.commands.grid import Area
from app.desktop.controls import Button
from app.desktop.wayland.fingers import BUTTON_CODES, Fingers, Place, Stroke
from app.desktop.wayland.own_keymap import MASKS, OwnKeymap
from app.desktop.wayland.wire import Compositor

KEYBOARDS, POINTERS = "zwp_virtual_keyboard_manager_v1", "zwlr_virtual_pointer_manager_v1"
NOTICE_S = 0.05  # for programs to ask for a kind of device that the seat did not have before
CATCH_UP_S = 0.5  # for X11 programs to look up the last keys, before those are given other characters
_CREATE = 0
_KEYMAP, _KEY, _MODIFIERS = 0, 1, 2
_MOTION, _MOTION_ABSOLUTE, _BUTTON, _FRAME, _AXIS_SOURCE, _AXIS_DISCRETE = 0, 1, 2, 4, 5, 7
_XKB_FORMAT, _WHEEL, _NOTCH_DEGREES = 1, 0, 15
_FIXED_ONE = 256
_STEPS_IN_PIXEL = 1024


class _Device(ABC):
    """It exists for as long as its connection."""

    def __init__(self, manager: str) -> None:
        self.compositor = compositor = Compositor()
        try:
            self._id = compositor.create(compositor.bind(manager), _CREATE, compositor.bind("wl_seat"))
            compositor.sync()
        except ActionError:
            compositor.close()
            raise
        time.sleep(NOTICE_S)

    def unplug(self) -> None:
        with suppress(ActionError), self.compositor:  # one that has gone holds nothing
            self._release_all()

    def answers(self) -> bool:
        try:
            self.compositor.sync()
        except ActionError:
            return False
        return True

    @abstractmethod
    def _release_all(self) -> None: ...

    def _request(self, opcode: int, *arguments: int) -> None:
        self.compositor.request(self._id, opcode, *arguments)


class VirtualKeyboard(_Device):
    def __init__(self) -> None:
        super().__init__(KEYBOARDS)
        self.fingers = Fingers(self._send, self.compositor.sync)
        self._keymap, self._uploaded = OwnKeymap(), ""
        self._modifier_keys: set[int] = set()
        self._upload()

    def stroke(self, *keys: str) -> Stroke:
        stroke = tuple(part for key in keys for part in self._keymap.for_chord(key, self.fingers.held))
        self._upload()
        return stroke

    def type(self, keys: list[str]) -> None:
        while keys:
            strokes = self._keymap.for_text(keys)
            self._upload()
            self.fingers.type(strokes)
            if keys := keys[len(strokes) :]:
                self.compositor.sync()
                time.sleep(CATCH_UP_S)
                self._keymap.make_room()
        self._announce(layout=0)
        self.fingers.rest()

    def _release_all(self) -> None:
        self.fingers.release_all()

    def _upload(self) -> None:
        if (text := self._keymap.text()) != self._uploaded:
            with tempfile.TemporaryFile(buffering=0) as file:
                self._request(_KEYMAP, _XKB_FORMAT, file.write(text.encode() + b"\0"))
                self.compositor.sync(file.fileno())
            self._uploaded = text
            self._announce(layout=0)

    def _send(self, key: Place, down: bool) -> None:
        """Wayland programs go by the state that is announced, and X11 ones by the modifier keys."""
        if down and not key.is_modifier:
            self._announce(key.layout)
        self._request(_KEY, _now_ms(), key.code, down)
        if key.is_modifier:
            (self._modifier_keys.add if down else self._modifier_keys.discard)(key.code)
            self._announce(layout=0)

    def _announce(self, layout: int) -> None:
        self._request(_MODIFIERS, sum({MASKS[code] for code in self._modifier_keys}), 0, 0, layout)


class VirtualPointer(_Device):
    def __init__(self) -> None:
        super().__init__(POINTERS)
        self._held: set[Button] = set()

    def button(self, button: Button, down: bool) -> None:
        if not (down and button in self._held):  # the compositor counts, and would want two releases
            (self._held.add if down else self._held.discard)(button)
            self._send(_BUTTON, BUTTON_CODES[button], down)

    def move_by(self, right: int, down: int) -> None:
        self._send(_MOTION, right * _FIXED_ONE, down * _FIXED_ONE)

    def move_to(self, x: int, y: int, whole: Area) -> None:
        # It travels as a fraction of the whole. One step more keeps rounding from giving the pixel before.
        point = ((offset * _STEPS_IN_PIXEL + 1) for offset in (x - whole.x, y - whole.y))
        extent = (length * _STEPS_IN_PIXEL for length in (whole.width, whole.height))
        self._send(_MOTION_ABSOLUTE, *map(round, (*point, *extent)))

    def notch(self, axis: int, way: int) -> None:
        self._request(_AXIS_SOURCE, _WHEEL)
        self._send(_AXIS_DISCRETE, axis, way * _NOTCH_DEGREES * _FIXED_ONE, way)

    def _release_all(self) -> None:
        for button in list(self._held):
            self.button(button, False)

    def _send(self, opcode: int, *arguments: int) -> None:
        self._request(opcode, _now_ms(), *arguments)
        self._request(_FRAME)
        self.compositor.sync()


def _now_ms() -> int:
    return time.monotonic_ns() // 1_000_000
