"""Choosing what a word does, and trying it."""

from __future__ import annotations

import math
import shlex
from collections.abc import Callable
from concurrent.futures import Future

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.commands import Action, ActionError, Kind, Outcome
from app.commands.arguments import split_arguments
from app.phrases import marked
from app.window.dialogs import prompts
from app.window.dialogs.chord_capture import ChordCapture
from app.window.parts import named
from app.window.views.text import plain_label

COUNTDOWN_S = 3  # time to click the window that is to get the keys
TICK_MS = 100

# Each kind's name in the list, an example for its field, and a hint.
KINDS: dict[Kind | None, tuple[str, str, str]] = {
    None: ("Nothing", "", "The word is only shown."),
    Kind.KEYS: ("Press keys", "Ctrl+Shift+T", "Write the keys, such as Alt+Tab or Play, or capture them."),
    Kind.TYPE: ("Type text", "Kind regards,", "It is typed into whichever window has the focus."),
    Kind.OPEN: (
        "Open a file or web address",
        "https://…",
        "It opens in the program that the desktop has for it.",
    ),
    Kind.RUN: (
        "Run a program",
        'notify-send "Tea is ready"',
        "Quote arguments with spaces. There is no shell.",
    ),
    Kind.PAUSE: ("Pause listening", "", "Until a word resumes it, or you press Resume."),
    Kind.RESUME: ("Resume listening", "", "This word is heard even while listening is paused."),
    Kind.TOGGLE: ("Pause or resume listening", "", "One word for both."),
}


class ActionEditor(QWidget):
    edited = Signal()

    def __init__(self, action: Action | None, perform: Callable[[Action], Future[Outcome]]) -> None:
        super().__init__()
        self._perform = perform
        self._ticks = 0
        self._outcome: Future[Outcome] | None = None
        self._timer = QTimer(self, interval=TICK_MS)
        self.kind = named(QComboBox(), "Kind of action")
        self.kind.addItems([name for name, _, _ in KINDS.values()])
        self.line = named(QLineEdit(), "Keys, address or program")
        self.text = named(QPlainTextEdit(tabChangesFocus=True), "Text to type")
        self.text.setMaximumHeight(72)
        self.capture = named(ChordCapture(), "Capture keys")
        self.browse_button = QPushButton("&Browse…", autoDefault=False)
        self.test_button = QPushButton("&Test", autoDefault=False)
        self.hint = plain_label(wrap=True)
        self.practice = named(QLineEdit(placeholderText="The test types here"), "Practice field")
        self._lay_out()
        if action:
            self.kind.setCurrentIndex(list(KINDS).index(action.kind))
            value = shlex.join(action.arguments) if action.kind is Kind.RUN else "".join(action.arguments)
            (self.text.setPlainText if action.kind is Kind.TYPE else self.line.setText)(value)
        self._show_kind()

        self.kind.currentIndexChanged.connect(self.line.clear)
        self.kind.currentIndexChanged.connect(self._show_kind)
        for signal in (self.kind.currentIndexChanged, self.line.textChanged, self.text.textChanged):
            signal.connect(self.edited)
        self.capture.captured.connect(self._captured)
        self.capture.refused.connect(self.hint.setText)
        self.browse_button.clicked.connect(self._browse)
        self.test_button.clicked.connect(self._test)
        self._timer.timeout.connect(self._tick)

    def action(self) -> Action | None:
        """Raises ActionError if what is written is not one."""
        match kind := self._kind:
            case None:
                return None
            case Kind.TYPE:
                return Action(kind, (self.text.toPlainText(),))
            case Kind.RUN:
                return Action(kind, split_arguments(self.line.text()))
            case Kind.KEYS | Kind.OPEN:
                return Action(kind, (self.line.text().strip(),))
            case _:
                return Action(kind)

    @property
    def _kind(self) -> Kind | None:
        return list(KINDS)[self.kind.currentIndex()]

    def _lay_out(self) -> None:
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widgets in ((self.kind, self.test_button), (self.line, self.capture, self.browse_button)):
            row = QHBoxLayout()
            for widget in widgets:
                row.addWidget(widget, stretch=widget is widgets[0])
            column.addLayout(row)
        for part in (self.text, self.hint, self.practice):
            column.addWidget(part)
        column.addStretch()

    def _show_kind(self) -> None:
        kind = self._kind
        _, example, hint = KINDS[kind]
        self.line.setPlaceholderText(example)
        self.text.setPlaceholderText(example)
        self.hint.setText(hint)
        self.line.setVisible(kind in (Kind.KEYS, Kind.OPEN, Kind.RUN))
        self.text.setVisible(kind is Kind.TYPE)
        self.capture.setVisible(kind is Kind.KEYS)
        self.browse_button.setVisible(kind in (Kind.OPEN, Kind.RUN))
        self.test_button.setEnabled(kind is not None)
        self.practice.hide()

    def _captured(self, chord: str) -> None:
        self.line.setText(chord)
        self.line.setFocus()

    def _browse(self) -> None:
        quoted = shlex.quote if self._kind is Kind.RUN else str
        prompts.ask_file(self, "Choose a file", "", lambda path: self.line.setText(quoted(str(path))))

    def _test(self) -> None:
        self._outcome, self._ticks = None, 0
        if self._kind in (Kind.KEYS, Kind.TYPE):
            self._ticks = COUNTDOWN_S * 1000 // TICK_MS
            self.practice.clear()
            self.practice.show()
            self.practice.setFocus()
        self._timer.start()
        self._tick()

    def _tick(self) -> None:
        try:
            action = self.action()
        except ActionError as error:
            self._conclude(Outcome(False, str(error)))
            return
        if self._ticks:
            self.hint.setText(
                f"In {math.ceil(self._ticks * TICK_MS / 1000)}… Click the window that should get the keys."
            )
            self._ticks -= 1
        elif action is None:
            self._timer.stop()
        elif self._outcome is None:
            self.hint.setText("Testing…")
            self._outcome = self._perform(action)
        elif self._outcome.done():
            self._conclude(self._outcome.result())

    def _conclude(self, outcome: Outcome) -> None:
        self._timer.stop()
        self.hint.setText(marked(outcome))
