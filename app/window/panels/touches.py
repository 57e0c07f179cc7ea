"""The mouse and the keyboard click too. The recorder is told when, so that it takes none for the user's."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from app.window.session.recorder import Recorder

Type = QEvent.Type
TOUCHES = (Type.MouseButtonPress, Type.MouseButtonRelease, Type.KeyPress, Type.KeyRelease)


class Touches(QObject):
    """It watches the native window, through which the events of all its widgets pass."""

    def __init__(self, window: QWidget, recorder: Recorder) -> None:
        super().__init__(window)
        self._window, self._recorder = window, recorder
        recorder.changed.connect(self._follow)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in TOUCHES:
            self._recorder.note_touch()
        return False

    def _follow(self) -> None:
        if native := self._window.windowHandle():
            if self._recorder.active:
                native.installEventFilter(self)
            else:
                native.removeEventFilter(self)
