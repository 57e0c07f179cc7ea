"""The keyboard and pointer of macOS.

Each event carries its own modifiers, so Caps Lock and the user's fingers need no undoing.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.desktop.controls import DOWN_S, Button, Controls
from app.desktop.macos.keys import CODES, MEDIA, Layout, codes_for, flags_of
from app.desktop.macos.permission import not_allowed
from app.desktop.typing_keys import keys_of, utf16_units

DOUBLE_CLICK_S = 0.5
LETTER_S = 0.002  # so that long text does not flood the queue of events
LINES_A_NOTCH = 3
_BUTTONS = {"left": (0, "Left"), "right": (1, "Right"), "middle": (2, "Other")}
_SYSTEM_EVENT, _MEDIA_KEY, _MEDIA_DOWN, _MEDIA_UP = 14, 8, 0xA00, 0xB00


class MacOS(Controls):
    name = "Quartz"

    def __init__(self, quartz: Any, trusted: Callable[[], bool], layouts: Callable[[], list[Layout]]) -> None:
        self._quartz, self._trusted, self._layouts = quartz, trusted, layouts
        self._held: dict[str, int] = {}
        self._buttons: list[Button] = []
        self._clicks, self._last_click, self._clicked_at = 0, ("", (0.0, 0.0)), 0.0

    def check(self) -> str:
        self._need_permission()
        self._layouts()
        return "The Accessibility permission is given."

    def press(self, chord: Chord) -> None:
        self._need_permission()
        self._strike(chord, stay=False)

    def type(self, text: str) -> None:
        self._need_permission()
        for key in keys_of(text):
            for down in (True, False):
                self._key(CODES.get("space" if key == " " else key, 0), down, 0, "" if key in CODES else key)
            time.sleep(LETTER_S)

    def hold(self, key: str) -> None:
        self._need_permission()
        if key in MEDIA:
            raise ActionError(f"macOS cannot hold “{key}” down. Press it instead.")
        if key not in self._held:
            self._held[key] = self._strike(Chord((), key), stay=True)

    def release(self, key: str) -> None:
        self._need_permission()
        code = self._held.pop(key) if key in self._held else self._codes(key, ())[-1]
        self._key(code, False, flags_of(self._held.values(), code))

    def button(self, button: Button, *, down: bool) -> None:
        self._need_permission()
        click, now = (button, self._pointer()), time.monotonic()
        if down:  # macOS leaves it to the sender to say that a click is the second
            again = click == self._last_click and now - self._clicked_at < DOUBLE_CLICK_S
            self._clicks, self._last_click, self._clicked_at = self._clicks * again + 1, click, now
        self._mouse(button, "Down" if down else "Up", click[1])
        self._buttons = [other for other in self._buttons if other != button] + [button] * down

    def scroll(self, right: int, down: int) -> None:
        self._need_permission()
        lines = self._quartz.kCGScrollEventUnitLine
        event = self._quartz.CGEventCreateScrollWheelEvent(
            None, lines, 2, -down * LINES_A_NOTCH, -right * LINES_A_NOTCH
        )
        self._post(event, flags_of(self._held.values()))

    def move_by(self, right: int, down: int) -> None:
        x, y = self._pointer()
        self.move_to(round(x) + right, round(y) + down)

    def move_to(self, x: int, y: int) -> None:
        self._need_permission()
        self._mouse(self._buttons[0] if self._buttons else None, "Dragged", (x, y))
        time.sleep(DOWN_S)  # until the event is taken up, the pointer is reported where it was

    def close(self) -> None:
        with suppress(ActionError):
            for key in reversed(list(self._held)):
                self.release(key)
            for button in self._buttons:
                self.button(button, down=False)

    def _need_permission(self) -> None:
        if not self._trusted():  # without it, events vanish and no error says so
            raise not_allowed("keys to be sent")

    def _codes(self, key: str, modifiers: Sequence[int]) -> list[int]:
        if key in CODES:
            return [CODES[key]]
        if len(key) > 1:
            raise ActionError(f"macOS has no “{key}” key. Choose another.")
        command = CODES["super"] in modifiers or CODES["right_super"] in modifiers
        return codes_for(key, self._layouts(), command=command)

    def _strike(self, chord: Chord, *, stay: bool) -> int:
        held, asked = list(self._held.values()), [CODES[name] for name in chord.modifiers]
        *needed, last = [-1] if chord.key in MEDIA else self._codes(chord.key, held + asked)
        modifiers = [code for code in dict.fromkeys(asked + needed) if code not in (*held, last)]
        letter = chord.key if len(chord.key) == 1 and not flags_of(held + asked) else ""
        for count, code in enumerate(modifiers, start=1):
            self._key(code, True, flags_of(held + modifiers[:count]))
        for down in (True, False):
            if chord.key in MEDIA:
                self._media(MEDIA[chord.key], down, flags_of(held + modifiers))
            elif down or not (stay or last in held):
                self._key(last, down, flags_of(held + modifiers + [last] * down, last), letter)
            time.sleep(DOWN_S * down)
        while modifiers:
            code = modifiers.pop()
            self._key(code, False, flags_of(held + modifiers))
        return last

    def _key(self, code: int, down: bool, flags: int, letter: str = "") -> None:
        event = self._quartz.CGEventCreateKeyboardEvent(None, code, down)
        if letter:
            self._quartz.CGEventKeyboardSetUnicodeString(event, len(utf16_units(letter)), letter)
        self._post(event, flags)

    def _media(self, key: int, down: bool, flags: int) -> None:
        state = _MEDIA_DOWN if down else _MEDIA_UP
        make = self._quartz.NSEvent.otherEventWithType_location_modifierFlags_timestamp_windowNumber_context_subtype_data1_data2_  # noqa: E501 # fmt: skip
        self._post(
            make(_SYSTEM_EVENT, (0, 0), state, 0, 0, 0, _MEDIA_KEY, key << 16 | state, -1).CGEvent(), flags
        )

    def _mouse(self, button: Button | None, happening: str, place: tuple[float, float]) -> None:
        quartz = self._quartz
        number, side = _BUTTONS[button or "left"]
        kind = getattr(quartz, f"kCGEvent{side}Mouse{happening}") if button else quartz.kCGEventMouseMoved
        event = quartz.CGEventCreateMouseEvent(None, kind, place, number)
        if button:
            quartz.CGEventSetIntegerValueField(event, quartz.kCGMouseEventClickState, self._clicks)
        self._post(event, flags_of(self._held.values()))

    def _pointer(self) -> tuple[float, float]:
        x, y = self._quartz.CGEventGetLocation(self._quartz.CGEventCreate(None))
        return x, y

    def _post(self, event: Any, flags: int) -> None:
        self._quartz.CGEventSetFlags(event, flags)
        self._quartz.CGEventPost(self._quartz.kCGHIDEventTap, event)
