"""A virtual keyboard and pointer, as sway and its kin offer them.

The keyboard has its own keymap, modifiers and locks, so the user's do not touch what it sends.
"""

from __future__ import annotations

import tempfile
import time
from contextlib import suppress
from itertools import groupby

from app.commands.action import ActionError
from app.commands.chord import Chord
from app.desktop.controls import Button, Controls
from app.desktop.wayland import input_method
from app.desktop.wayland.fingers import BUTTON_CODES, Fingers, Place, Stroke, keys_of
from app.desktop.wayland.monitors import Area, monitors_showing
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


class Wlroots(Controls):
    name = "Wayland virtual keyboard"

    def __init__(self) -> None:
        self._plugged_keyboard: _Keyboard | None = None
        self._plugged_pointer: _Pointer | None = None

    def check(self) -> str:
        _Keyboard().compositor.close()
        with Compositor() as compositor:
            if not compositor.offers(POINTERS):
                return f"the compositor accepted a keyboard, but lacks {POINTERS} for the pointer"
        return "the compositor accepted a keyboard, and offers a pointer"

    def press(self, chord: Chord) -> None:
        keyboard = self._keyboard()
        keyboard.fingers.press(keyboard.stroke(*chord.keys))

    def type(self, text: str) -> None:
        keyboard = self._keyboard()
        for is_writing, run in groupby(keys_of(text), key=lambda key: key not in ("enter", "tab")):
            keys = list(run)
            written = "".join(" " if key == "space" else key for key in keys) if is_writing else ""
            # Chromium keeps only 16 bits of a key's character, which is too few for an emoji.
            if not (any(ord(each) > 0xFFFF for each in written) and input_method.commit(written)):
                keyboard.type(keys)

    def hold(self, key: str) -> None:
        keyboard = self._keyboard()
        keyboard.fingers.hold(key, keyboard.stroke(key))

    def release(self, key: str) -> None:
        keyboard = self._keyboard()
        if key in keyboard.fingers.held:
            keyboard.fingers.release(key)
        else:
            keyboard.fingers.release_stray(keyboard.stroke(key))

    def button(self, button: Button, *, down: bool) -> None:
        self._pointer().button(button, down)

    def scroll(self, right: int, down: int) -> None:
        pointer = self._pointer()
        for axis, notches in enumerate((down, right)):
            for _ in range(abs(notches)):
                pointer.notch(axis, 1 if notches > 0 else -1)

    def move_by(self, right: int, down: int) -> None:
        self._pointer().send(_MOTION, right * _FIXED_ONE, down * _FIXED_ONE)

    def move_to(self, x: int, y: int) -> None:
        whole = Area.around(monitors_showing(x, y))
        # It travels as a fraction of the whole. One step more keeps rounding from giving the pixel before.
        point = ((offset * _STEPS_IN_PIXEL + 1) for offset in (x - whole.left, y - whole.top))
        extent = (length * _STEPS_IN_PIXEL for length in (whole.width, whole.height))
        self._pointer().send(_MOTION_ABSOLUTE, *point, *extent)

    def close(self) -> None:
        for device in filter(None, (self._plugged_pointer, self._plugged_keyboard)):
            with suppress(ActionError), device.compositor:  # one that has gone holds nothing
                device.release_all()
        self._plugged_keyboard = self._plugged_pointer = None

    def _keyboard(self) -> _Keyboard:
        if not (self._plugged_keyboard and self._plugged_keyboard.answers()):
            self._plugged_keyboard = _Keyboard()
        return self._plugged_keyboard

    def _pointer(self) -> _Pointer:
        if not (self._plugged_pointer and self._plugged_pointer.answers()):
            self._plugged_pointer = _Pointer()
        return self._plugged_pointer


class _Device:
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

    def answers(self) -> bool:
        try:
            self.compositor.sync()
        except ActionError:
            return False
        return True

    def _request(self, opcode: int, *arguments: int) -> None:
        self.compositor.request(self._id, opcode, *arguments)


class _Keyboard(_Device):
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

    def release_all(self) -> None:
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


class _Pointer(_Device):
    def __init__(self) -> None:
        super().__init__(POINTERS)
        self._held: set[Button] = set()

    def button(self, button: Button, down: bool) -> None:
        if not (down and button in self._held):  # the compositor counts, and would want two releases
            (self._held.add if down else self._held.discard)(button)
            self.send(_BUTTON, BUTTON_CODES[button], down)

    def notch(self, axis: int, way: int) -> None:
        self._request(_AXIS_SOURCE, _WHEEL)
        self.send(_AXIS_DISCRETE, axis, way * _NOTCH_DEGREES * _FIXED_ONE, way)

    def release_all(self) -> None:
        for button in list(self._held):
            self.button(button, False)

    def send(self, opcode: int, *arguments: int) -> None:
        self._request(opcode, _now_ms(), *arguments)
        self._request(_FRAME)
        self.compositor.sync()


def _now_ms() -> int:
    return time.monotonic_ns() // 1_000_000
