"""The settings, saved soon after each change."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from app.settings import Settings
from app.window.session.messages import Messages
from app.window.tasks import Tasks

SAVE_AFTER_MS = 300  # a slider gives many changes


class Preferences(QObject):
    changed = Signal()

    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self.settings = Settings.load()
        self._tasks = Tasks(self)
        self._tasks.failed.connect(messages.note)
        self._timer = QTimer(self, singleShot=True, interval=SAVE_AFTER_MS)
        self._timer.timeout.connect(self._save)

    def update(self, **values: Any) -> None:
        settings = replace(self.settings, **values)
        if settings != self.settings:
            self.settings = settings
            self._timer.start()
            self.changed.emit()

    def close(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self._save()
        self._tasks.close()

    def _save(self) -> None:
        settings = self.settings
        self._tasks.run(lambda _: settings.save())
