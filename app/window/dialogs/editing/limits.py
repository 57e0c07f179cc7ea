"""The program and the mode that an action is limited to."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from app.commands import ActionError
from app.commands.step import limit_named
from app.desktop import systems
from app.window.dialogs.editing.fields import Suggestions, labelled, note
from app.window.model.modes import Modes


def open_programs() -> list[str]:
    """It waits for the desktop, and raises `ActionError` if that will not say which has the focus."""
    systems.focus()
    return systems.programs()


class Limit(QWidget):
    def __init__(self, label: str, stored: str | None, choices: Sequence[str], placeholder: str) -> None:
        super().__init__()
        self.entry = Suggestions(choices, placeholder)
        self.entry.write(stored or "")
        self.label, self.note = labelled(self.entry, label), note()
        self._stored, self._first_text = stored, self.entry.currentText()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.label, 0, 0)
        grid.addWidget(self.entry, 0, 1)
        grid.addWidget(self.note, 1, 0, 1, 2)
        grid.setColumnStretch(1, 1)

    def name(self) -> str | None:
        """Raises `ActionError` if what is written is not one."""
        if (text := self.entry.currentText()) == self._first_text:
            return self._stored
        try:
            return text.strip() if text.strip() and limit_named(text) else None
        except ValueError as error:
            raise ActionError(f"{self.entry.accessibleName()}: {error}") from None

    def _say(self, text: str, *, warning: bool = False) -> None:
        self.note.setText("⚠ " * warning + text)
        self.entry.setAccessibleDescription(text)


class ProgramLimit(Limit):
    def __init__(self, stored: str | None) -> None:
        super().__init__("Only in pro&gram", stored, [], "Any program")
        self._say("Choose one that is open, or write its name.")

    def cannot_tell(self, why: str) -> None:
        self._say(f"It would never act here. {why}", warning=True)


class ModeLimit(Limit):
    def __init__(self, stored: str | None, modes: Modes) -> None:
        super().__init__("Only in &mode", stored, modes.named, "Any mode")
        self._modes = modes
        self.entry.editTextChanged.connect(self._check)
        self._check()

    def _check(self) -> None:
        try:
            name = self.name()
        except ActionError as error:
            self._say(str(error), warning=True)
            return
        if name is None or limit_named(name) in self._modes.entered:
            self._say("A mode, such as spelling, is entered by another word.")
        else:
            self._say(
                "No other word enters this mode. Give one the step “Enter or leave a mode”.", warning=True
            )
