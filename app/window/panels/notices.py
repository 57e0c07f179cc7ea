"""Strips above the banner, for what the user should know or decide."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from app import demo
from app.phrases import counted
from app.sound.microphone import State
from app.window.dialogs import prompts
from app.window.dialogs.approval import ApprovalDialog
from app.window.parts import button, named, paint_card
from app.window.session import Session
from app.window.views.text import plain_label
from app.window.views.theme import ORANGE, PURPLE, RED
from recognizer.audio import read_audio


class Notice(QWidget):
    def __init__(self, colour: str, controls: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self._colour = colour
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setMinimumWidth(1)  # a long path in a message must not widen the window
        line = QHBoxLayout(self)
        line.setContentsMargins(14, 4, 8, 4)
        line.addWidget(self.label, 1)
        for each in controls:
            line.addWidget(each)
        self.hide()

    def say(self, text: str) -> None:
        """No text hides the notice."""
        self.label.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        paint_card(self, self._colour)


class Notices(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.dismiss_button = button("Dismiss", lambda: self.error.say(""))
        self.review_button = button("Review…", self.review)
        self.samples = {text: self._sample_button(text, path) for text, path in demo.samples().items()}
        self.error = Notice(RED, [self.dismiss_button])
        self.microphone = Notice(ORANGE)
        self.approval = Notice(ORANGE, [self.review_button])
        self.demo = Notice(PURPLE, list(self.samples.values()))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(1)
        for notice in (self.error, self.microphone, self.approval, self.demo):
            column.addWidget(notice)

        session.messages.error.connect(self.error.say)
        session.document.opened.connect(self.dismiss_button.click)
        session.document.changed.connect(self._redraw)
        session.ears.status_changed.connect(self._redraw)
        self._redraw()

    def review(self) -> None:
        prompts.present(ApprovalDialog(self, self._session.document))

    def _sample_button(self, text: str, path: Path) -> QToolButton:
        made = named(QToolButton(), f"Try “{text}”")
        made.setText(f"▶ {text}")
        made.clicked.connect(partial(self._try, path))
        return made

    def _try(self, path: Path) -> None:
        self._session.transfers.recognize(path)
        if self._session.ears.status.is_open:  # else there is likely no sound system, and a notice says so
            self._session.document.tasks.run(lambda _: read_audio(path), self._session.ears.player.play)

    def _redraw(self) -> None:
        document, status = self._session.document, self._session.ears.status
        if not status.is_open:
            self.microphone.say(f"{status.message} Wordwarp keeps trying; meanwhile it works from files.")
        else:
            self.microphone.say(status.message if status.state is State.SILENT else "")
        waiting = len(document.contents.unapproved)
        self.approval.say(
            f"{counted(waiting, 'action')} from elsewhere will not run until approved." if waiting else ""
        )
        self.demo.say("Demo with synthetic speech. Changes are not kept. Try:" if document.is_demo else "")
