"""The order and pace in which keys go down and up, whichever way they travel."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from app.desktop.controls import DOWN_S, Button

BUTTON_CODES: dict[Button, int] = {"left": 0x110, "right": 0x111, "middle": 0x112}
# A compositor disconnects a program that falls too far behind, so text goes in bursts, with rests.
BURST, REST_S = 8, 0.02


class Place(NamedTuple):
    """Where a key is."""

    code: int  # as Linux numbers it
    is_modifier: bool = False
    layout: int = 0  # that a virtual keyboard switches to for it
    keysym: int = 0  # if not 0, the compositor is to find the key by this


Stroke = tuple[Place, ...]  # in the order that they go down


class Fingers:
    """`send` puts one key down or up, and `flush` waits until the compositor has all that was sent."""

    def __init__(
        self, send: Callable[[Place, bool], None], flush: Callable[[], object] = lambda: None
    ) -> None:
        self.held: dict[str, Stroke] = {}
        self._down: list[Place] = []
        self._send, self._flush = send, flush

    def press(self, stroke: Stroke) -> None:
        if not stroke[-1].is_modifier:
            self._lift(stroke[-1])  # a held key has to rise before it can be struck
        try:
            self._reach([*self._down, *stroke])
            self._flush()
            time.sleep(DOWN_S)
        finally:
            self.rest()

    def type(self, strokes: Sequence[Stroke]) -> None:
        """Held modifiers are lifted, and stay so until `rest`."""
        self._reach([key for key in self._down if key in self._ordinary_held()])
        for count, stroke in enumerate(strokes, start=1):
            self._lift(stroke[-1])
            before = list(self._down)
            try:
                self._reach([*before, *stroke])
            finally:
                self._reach(before)
            if count % BURST == 0:
                self._flush()
                time.sleep(REST_S)

    def hold(self, name: str, stroke: Stroke) -> None:
        self.held.setdefault(name, stroke)
        self.rest()

    def release(self, name: str) -> None:
        del self.held[name]
        self.rest()

    def release_all(self) -> None:
        self.held.clear()
        self.rest()

    def release_stray(self, stroke: Stroke) -> None:
        """Keys that an earlier run may have left down."""
        for key in reversed(stroke):
            if key not in self._down:
                self._send(key, False)
        self._flush()

    def rest(self) -> None:
        """Leave down what is held, and nothing else."""
        self._reach([key for stroke in self.held.values() for key in stroke])
        self._flush()

    def _ordinary_held(self) -> list[Place]:
        return [stroke[-1] for stroke in self.held.values() if not stroke[-1].is_modifier]

    def _lift(self, lifted: Place) -> None:
        self._reach([key for key in self._down if key.code != lifted.code])

    def _reach(self, wanted: list[Place]) -> None:
        for key in self._down[::-1]:
            if key not in wanted:
                self._down.remove(key)
                self._send(key, False)
        for key in wanted:
            if key not in self._down:
                self._down.append(key)
                self._send(key, True)
