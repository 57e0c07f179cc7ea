"""Replacing one of two words that sound alike."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from app.phrases import counted
from app.window.parts import named
from app.window.session import Session
from app.window.session.advice import Alike
from app.window.views.steady import Lines
from app.window.views.text import plain_label

ADVICE = "Longer words are easier to tell apart. To say it differently under the same name, leave the name."


class AnotherWordDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, pair: Alike) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose another word")
        self._session = session
        self.which, self.name = named(QComboBox(), "The word to replace"), named(QLineEdit(), "The new word")
        self.which.addItems([word.name for word in pair])
        self.which.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.summary = Lines(2)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.record_button = buttons.addButton("&Record it", QDialogButtonBox.ButtonRole.AcceptRole)
        form = QFormLayout(self)
        form.addRow(plain_label(f"{pair}. {ADVICE}", wrap=True))
        form.addRow("Re&place:", self.which)
        form.addRow("&With:", self.name)
        form.addRow(self.summary)
        form.addRow(buttons)
        self.record_button.setDefault(True)
        self.resize(460, self.heightForWidth(460))

        self.which.currentTextChanged.connect(self._follow)
        buttons.accepted.connect(self._replace)
        buttons.rejected.connect(self.reject)
        self.finished.connect(lambda: session.recorder.wait(False))
        session.recorder.wait(True)
        self._follow()
        self.name.setFocus()

    def reject(self) -> None:
        if self.isEnabled():  # else the edit is under way, and will report here
            super().reject()

    def _follow(self) -> None:
        word = self._session.document.contents.words.get(name := self.which.currentText())
        self.name.setText(name)
        self.name.selectAll()
        takes, action = counted(len(word.take_ids) if word else 0, "take"), bool(word and word.action)
        self.summary.setText(
            f"Its {takes} will be deleted{', and its action kept' * action}. Edit > Undo can bring it back."
        )

    def _replace(self) -> None:
        self.setEnabled(False)
        self._session.recorder.replace_word(
            self.which.currentText(), self.name.text(), self.accept, self._refuse
        )

    def _refuse(self, message: str) -> None:
        self.summary.setText(f"⚠ {message}")
        self.setEnabled(True)
        self.name.setFocus()
