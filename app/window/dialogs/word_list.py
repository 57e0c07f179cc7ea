"""Adding many words at once, and recording them hands-free."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from app.phrases import counted
from app.window.dialogs import prompts
from app.window.model.enrolment import Enrolment
from app.window.session import Session
from app.window.views.text import plain_label
from recognizer.errors import WordwarpError
from recognizer.text import read_word_list, word_list


class WordListDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a word list")
        self._session = session
        self._names: list[str] = []
        self.text = QPlainTextEdit(placeholderText="lights on\nlights off\nnext page", tabChangesFocus=True)
        self.text.setAccessibleName("Words, one a line")
        self.summary = plain_label(wrap=True)
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel), QDialogButtonBox.ButtonRole
        self.load_button = buttons.addButton("&Load a file…", role.ResetRole)
        self.add_button = buttons.addButton("&Add", role.ActionRole)
        self.record_button = buttons.addButton("Add and &record", role.ActionRole)
        self.record_button.setDefault(True)
        column = QVBoxLayout(self)
        column.addWidget(plain_label("Type or paste the words, one a line."))
        for widget in (self.text, self.summary, buttons):
            column.addWidget(widget)
        self.resize(480, 380)

        self.text.textChanged.connect(self._count)
        self.load_button.clicked.connect(
            lambda: prompts.ask_file(self, "Load a word list", prompts.WORD_LISTS, self.load)
        )
        self.add_button.clicked.connect(lambda: self._add(record=False))
        self.record_button.clicked.connect(lambda: self._add(record=True))
        buttons.rejected.connect(self.reject)
        self.finished.connect(lambda: session.document.tasks.cancel("word list"))
        self._count()

    def load(self, path: Path) -> None:
        self._session.document.tasks.run(
            lambda _: "\n".join(read_word_list(path)),
            self.text.setPlainText,
            key="word list",
            failed=self.summary.setText,
        )

    def _count(self) -> None:
        try:
            self._names = word_list(self.text.toPlainText())
        except WordwarpError as error:
            self._names = []
            self.summary.setText(str(error))
        else:
            known = sum(name in self._session.document.contents.words for name in self._names)
            already = f", of which the vocabulary already has {known:,}" if known else ""
            self.summary.setText(f"{counted(len(self._names), 'word')}{already}.")
        self.add_button.setEnabled(bool(self._names))
        self.record_button.setEnabled(bool(self._names) and self._session.ears.status.is_open)

    def _add(self, *, record: bool) -> None:
        document, recorder = self._session.document, self._session.recorder

        def added(names: list[str]) -> None:
            document.word_wanted.emit(names[0])
            if record:
                recorder.start(Enrolment.completing([document.contents.words[name] for name in names]))

        document.add_words(self._names, added)
        self.accept()
