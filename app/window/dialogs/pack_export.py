"""Choosing the words to share as a pack."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)
from shiboken6 import isValid

from app import packs
from app.commands import Action
from app.packs.pack import LONGEST_TITLE
from app.phrases import counted
from app.window.dialogs import prompts
from app.window.dialogs.pack_words import HEADINGS, Check, Ticks
from app.window.parts import named
from app.window.session import Session
from app.window.views.steady import Lines
from app.window.views.text import plain_label, tooltip

WARNING = "A pack holds no recordings. It does hold any text that these words type, and the files they open."


class PackExportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, actions: dict[str, Action]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export as a pack")
        self._session, self._actions = session, actions
        self.name = named(
            QLineEdit(maxLength=LONGEST_TITLE, placeholderText="The file's name"), "The pack's name"
        )
        self.list = named(QTreeWidget(), "Words to export")
        self.list.setRootIsDecorated(False)
        self.list.setItemDelegate(Ticks(self))
        self.list.setHeaderLabels(HEADINGS[:2])
        self.list.setColumnWidth(0, 24 * self.fontMetrics().averageCharWidth())
        self._items = [QTreeWidgetItem(self.list, [word, str(action)]) for word, action in actions.items()]
        for item in self._items:
            item.setToolTip(1, tooltip(item.text(1)))
            item.setCheckState(0, Check.Checked)
        self.summary = Lines(2)
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel), QDialogButtonBox.ButtonRole
        self.tick_button = buttons.addButton("&Tick all or none", role.ResetRole)
        self.export_button = buttons.addButton("&Export…", role.AcceptRole)
        form = QFormLayout(self)
        form.addRow("&Name:", self.name)
        for widget in (self.list, plain_label(WARNING, wrap=True), self.summary, buttons):
            form.addRow(widget)
        self.export_button.setDefault(True)
        self.resize(640, 460)

        self.list.model().dataChanged.connect(self._count)
        self.tick_button.clicked.connect(self._tick_all_or_none)
        buttons.accepted.connect(
            lambda: prompts.ask_new_path(self, "Export as a pack", f"My pack{packs.SUFFIX}", self._export)
        )
        buttons.rejected.connect(self.reject)
        self._count()

    def _ticked(self) -> dict[str, Action]:
        entries = zip(self._actions.items(), self._items, strict=True)
        return dict(entry for entry, item in entries if item.checkState(0) == Check.Checked)

    def _tick_all_or_none(self) -> None:
        state = Check.Unchecked if len(self._ticked()) == len(self._items) else Check.Checked
        with QSignalBlocker(self.list.model()):
            for item in self._items:
                item.setCheckState(0, state)
        self.list.viewport().update()
        self._count()

    def _count(self) -> None:
        self.summary.setText(f"{counted(count := len(self._ticked()), 'word')} ticked.")
        self.export_button.setEnabled(count > 0)

    def _export(self, path: Path) -> None:
        actions, name, messages = self._ticked(), self.name.text().strip(), self._session.messages

        def finish(_: object) -> None:
            messages.note.emit(f"Exported {counted(len(actions), 'word')} to {path}.")
            if isValid(self):
                self.accept()

        def fail(message: str) -> None:
            self.summary.setText(f"⚠ {message}") if isValid(self) else messages.error.emit(message)

        self._session.document.tasks.run(lambda _: packs.write_pack(path, actions, name), finish, failed=fail)
