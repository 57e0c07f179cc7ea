"""Reading the actions that came with a vocabulary, and choosing which to allow."""

from __future__ import annotations

import textwrap

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from app.commands import approve
from app.window.parts import named
from app.window.session.document import Document
from app.window.views.text import plain_label
from recognizer.vocabulary import Vocabulary

LINE_LETTERS = 64


class ApprovalDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Approve actions")
        self._document = document
        self._shown = list(document.contents.unapproved.items())  # not whatever the file says by the end
        self.list = named(QListWidget(), "Actions to approve")
        self.list.setSpacing(3)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        for name, action in self._shown:
            lines = textwrap.wrap(str(action), LINE_LETTERS, drop_whitespace=False)
            item = QListWidgetItem("\n".join([f"“{name}”", *lines]), self.list)
            item.setCheckState(Qt.CheckState.Unchecked)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.approve_button = buttons.addButton(
            "&Approve those ticked", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.approve_button.setEnabled(False)
        buttons.addButton("&Tick all", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(self._tick_all)
        warning = "These actions came from elsewhere, and can do anything that you can. Tick those you trust."
        column = QVBoxLayout(self)
        for widget in (plain_label(warning, wrap=True), self.list, buttons):
            column.addWidget(widget)
        self.resize(600, 380)

        self.list.itemChanged.connect(lambda: self.approve_button.setEnabled(bool(self._ticked())))
        buttons.accepted.connect(self._approve)
        buttons.rejected.connect(self.reject)

    def _tick_all(self) -> None:
        for row in range(self.list.count()):
            self.list.item(row).setCheckState(Qt.CheckState.Checked)

    def _ticked(self) -> list[int]:
        return [
            row
            for row in range(self.list.count())
            if self.list.item(row).checkState() == Qt.CheckState.Checked
        ]

    def _approve(self) -> None:
        chosen = [self._shown[row] for row in self._ticked()]

        def allow(vocabulary: Vocabulary) -> None:
            for name, action in chosen:
                approve(vocabulary, name, action)

        self._document.edit(allow)
        self.accept()
