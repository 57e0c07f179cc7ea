"""The key for push to talk in any window. A choice is kept only once it works."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from app.commands import Outcome
from app.desktop.talk_key import TalkKey
from app.window.session.listening import Listening
from app.window.session.messages import Messages
from app.window.session.preferences import Preferences


class GlobalKey(QObject):
    changed = Signal()
    _moved = Signal(bool)  # down, from the key's thread
    _reported = Signal(int, object)  # the attempt's number and an Outcome, from the key's thread

    def __init__(self, preferences: Preferences, listening: Listening, messages: Messages) -> None:
        super().__init__()
        self.trigger = ""  # the keys that work, for people
        self.trouble = ""  # why the last chosen do not
        self._preferences, self._listening, self._messages = preferences, listening, messages
        self._key: TalkKey | None = None
        self._attempt = 0
        self._moved.connect(self._talk, Qt.ConnectionType.QueuedConnection)
        self._reported.connect(self._conclude, Qt.ConnectionType.QueuedConnection)
        self._watch(preferences.settings.talk_key)

    @property
    def waiting(self) -> bool:
        """For the desktop, which may be asking the user."""
        return self._key is not None and not self.trigger

    def choose(self, text: str) -> None:
        """Empty for none."""
        self.trouble = ""
        if not text:
            self._preferences.update(talk_key="")
        self._watch(text)

    def close(self) -> None:
        if self._key:
            self._key.close()
        self._key, self.trigger = None, ""
        self._attempt += 1

    def _watch(self, text: str) -> None:
        self.close()
        if text:
            performer = self._listening.hands_free.performer
            reported = partial(self._reported.emit, self._attempt)
            self._key = TalkKey(text, self._moved.emit, reported, lambda: performer.held)
        else:
            self._listening.stand_by(False)
        self.changed.emit()

    def _conclude(self, attempt: int, outcome: Outcome) -> None:
        if attempt != self._attempt or self._key is None:
            return
        if outcome.ok:
            self.trigger = outcome.message
            self._preferences.update(talk_key=self._key.text)
            self._listening.stand_by(True)
            self.changed.emit()
        elif self._key.text != (former := self._preferences.settings.talk_key):
            self.trouble = outcome.message
            self._watch(former)
        else:
            self.trouble = outcome.message
            self._messages.error.emit(f"Push to talk works only in this window. {outcome.message}")
            self._watch("")

    def _talk(self, down: bool) -> None:
        if not down:
            self._listening.stop_talking(outside=True)
        elif self._key:
            self._listening.start_talking(outside=True)
