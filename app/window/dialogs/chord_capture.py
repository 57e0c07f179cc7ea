"""A button that takes down the next chord pressed."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QPushButton

from app.window.dialogs.chord_names import chord_of, is_modifier

IDLE, WAITING = "Ca&pture", "Press keys…"


class ChordCapture(QPushButton):
    """Once pressed, it takes any one chord, even Tab or Esc. At other times it leaves the keys alone."""

    captured = Signal(str)  # as `Chord.parse` reads it
    refused = Signal(str)  # why

    def __init__(self) -> None:
        super().__init__(WAITING, autoDefault=False)
        self.setCheckable(True)
        self.setMinimumWidth(self.sizeHint().width())  # so that nothing moves when its text changes
        self.setText(IDLE)
        self._modifiers: str | None = None  # those down so far, which are the chord if no key follows
        self.toggled.connect(self._wait)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.setChecked(False)
        if not (isinstance(event, QKeyEvent) and self.isChecked()):
            return super().event(event)
        event.accept()  # which also keeps it from the window's shortcuts
        if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
            if is_modifier(event):
                self._modifiers = chord_of(event)
            else:
                self._finish(chord_of(event))
        elif event.type() == QEvent.Type.KeyRelease and self._modifiers:
            self._finish(self._modifiers)
        return True

    def _wait(self, waiting: bool) -> None:
        self._modifiers = None
        self.setText(WAITING if waiting else IDLE)
        if waiting:
            self.setFocus(Qt.FocusReason.OtherFocusReason)  # a click gives a button none on macOS

    def _finish(self, chord: str | None) -> None:
        self.setChecked(False)
        if chord:
            self.captured.emit(chord)
        else:
            self.refused.emit("That key has no name here. Capture another, or write the keys.")
