"""Keystrokes on Windows and macOS, through pynput."""

from __future__ import annotations

from app.commands.action import ActionError
from app.commands.chord import Chord
from app.desktop.key_names import KEYS


class Pynput:
    name = "pynput"

    def __init__(self) -> None:
        try:
            from pynput import keyboard as backend
        except ImportError as error:
            raise ActionError(
                f"Keys cannot be sent: pynput does not load ({error}). Reinstall it."
            ) from error
        self._named, self._controller = backend.Key, backend.Controller()

    def press(self, chord: Chord) -> None:
        try:
            *held, key = (self._named[KEYS[k].pynput] if k in KEYS else k for k in chord.keys)
        except KeyError:
            raise ActionError(f"This system has no “{chord.key}” key. Choose another.") from None
        with self._controller.pressed(*held):
            self._controller.tap(key)

    def type(self, text: str) -> None:
        self._controller.type(text)
