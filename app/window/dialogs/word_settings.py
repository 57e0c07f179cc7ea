"""One word's action, its own strictness, and whether it is the wake word."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGroupBox,
    QHBoxLayout,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from app.commands import Action, ActionError, approve
from app.commands.commander import AWAKE_S
from app.window.dialogs.action_editor import ActionEditor
from app.window.session import Session
from app.window.views.text import plain_label
from recognizer.vocabulary import Vocabulary, Word


class StrictnessSlider(QSlider):
    def __init__(self, strictness: float) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setMaximum(100)
        self.setSingleStep(5)
        self.setPageStep(10)
        self.setAccessibleName("Strictness")
        self.setToolTip("Higher means fewer commands by mistake; lower means fewer missed.")
        self.setValue(round(100 * strictness))

    @property
    def strictness(self) -> float:
        return self.value() / 100


class WordSettingsDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, word: Word) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Settings for “{word.name}”")
        self._document, self._word = session.document, word
        self._action_edited = False
        contents = session.document.contents
        try:
            action, warning = word.action and Action.from_json(word.action), ""
        except ActionError as error:
            action, warning = None, str(error)
        if word.name in contents.unapproved:
            warning = "This action came from elsewhere, and stays off until you approve it or change it."
        self.editor = ActionEditor(action or None, session.listening.test)
        if warning:
            self.editor.hint.setText(f"⚠ {warning}")
        self.own = QCheckBox("Its own &strictness")
        self.own.setChecked(word.strictness is not None)
        shared = session.preferences.settings.strictness
        self.strictness = StrictnessSlider(shared if word.strictness is None else word.strictness)
        self.strictness.setEnabled(self.own.isChecked())
        self.wake = QCheckBox(f"&Wake word: others act only within {AWAKE_S:g} seconds of it")
        self.wake.setChecked(contents.wake_word == word.name)
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self._lay_out()

        self.editor.edited.connect(self._note_edit)
        self.own.toggled.connect(self.strictness.setEnabled)
        self.buttons.accepted.connect(self._save)
        self.buttons.rejected.connect(self.reject)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.editor.practice.hasFocus():  # a test of Enter or Esc must not close the dialog
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        does, hears = QGroupBox("When it is heard"), QGroupBox("Recognition")
        QVBoxLayout(does).addWidget(self.editor)
        reading = plain_label()
        reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("100%"))
        self.strictness.valueChanged.connect(lambda value: reading.setText(f"{value}%"))
        reading.setText(f"{self.strictness.value()}%")
        row = QHBoxLayout()
        for widget in (self.own, self.strictness, reading):
            row.addWidget(widget)
        inner = QVBoxLayout(hears)
        inner.addLayout(row)
        inner.addWidget(self.wake)
        column = QVBoxLayout(self)
        for part in (does, hears, self.buttons):
            column.addWidget(part, stretch=part is does)
        self.resize(520, 330)

    def _note_edit(self) -> None:
        self._action_edited = True

    def _save(self) -> None:
        try:
            action = self.editor.action()
        except ActionError as error:
            self.editor.hint.setText(f"✗ {error}")
            return
        name, edited, wakes = self._word.name, self._action_edited, self.wake.isChecked()
        strictness = self.strictness.strictness if self.own.isChecked() else None

        def save(vocabulary: Vocabulary) -> None:
            with vocabulary.edit(f"Change the settings of “{name}”"):
                vocabulary.set_strictness(name, strictness)
                if wakes or vocabulary.wake_word == name:
                    vocabulary.set_wake_word(name if wakes else None)
                if edited:
                    vocabulary.set_action(name, action.to_json() if action else None)
            if edited and action:  # the user wrote it; one left as it came is not approved in passing
                approve(vocabulary, name, action)

        self._document.edit(save)
        self.accept()
