"""The right-hand panel: what was heard, what came of it, and ways to correct it."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.phrases import marked, percent, sentence, verdict
from app.window.dialogs import prompts
from app.window.panels.history_rows import EntryDelegate
from app.window.parts import Hint, button, caption, heading, named
from app.window.session import Session
from app.window.session.history import Entry
from app.window.views.text import tooltip
from app.window.views.view import row

MOST_OFFERED = 6


class HistoryPanel(QWidget):
    chosen = Signal(object)  # Result
    explain_requested = Signal(object)  # Result

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._history = session, session.history
        self.list = named(QListWidget(), "History")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setItemDelegate(EntryDelegate(self.list, self._history))
        Hint(self.list).setText("What is heard appears here.")
        self.play_button = button("Play", self._play, "Play what was heard (Enter)")
        self.why_button = button("Why?", self._explain, "The winner's alignment beside the runner-up's")
        self.was_button = QPushButton("That was…")
        self.was_button.setToolTip("Keep it as a take of a word")
        self.was_button.setMenu(QMenu(self))
        self.not_button = button("Not a command", self._reject, "Keep it as a counter-example")
        self._buttons = (self.play_button, self.why_button, self.was_button, self.not_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 6, 8, 4)
        column.addWidget(heading("History"))
        column.addWidget(self.list)
        column.addLayout(row(self.play_button, self.why_button))
        column.addWidget(self.was_button)
        column.addWidget(self.not_button)

        self.was_button.menu().aboutToShow.connect(self._offer_words)
        self.list.itemActivated.connect(self._play)
        self.list.currentRowChanged.connect(self._announce)
        self._history.added.connect(self._add)
        self._history.updated.connect(self._update)
        self._history.cleared.connect(self.list.clear)
        self._announce()

    @property
    def entry(self) -> Entry | None:
        position = self.list.currentRow()
        return self._history.entries[position] if 0 <= position < len(self._history.entries) else None

    def _add(self, entry: Entry) -> None:
        following = self.list.currentRow() <= 0  # someone who picked an older entry is still busy with it
        self.list.insertItem(0, QListWidgetItem())
        if self.list.count() > len(self._history.entries):
            self.list.takeItem(self.list.count() - 1)
        self._update(entry)
        if following:
            self.list.setCurrentRow(0)

    def _update(self, entry: Entry) -> None:
        if entry not in self._history.entries:
            return
        result = entry.result
        lines = [
            f"{verdict(result)}, {percent(result.confidence)}",
            f"{entry.time:%H:%M:%S} {entry.file}".strip(),
        ]
        lines += [sentence(result.reason)] if result.reason else []
        lines += [marked(entry.outcome)] if entry.outcome else []
        item = self.list.item(self._history.entries.index(entry))
        item.setText("\n".join(lines))  # for screen readers: the delegate draws from the entry
        item.setToolTip(tooltip(item.text()))
        self.list.scheduleDelayedItemsLayout()

    def _announce(self) -> None:
        entry = self.entry
        for each in self._buttons:
            each.setEnabled(bool(entry and entry.result.utterance))
        self.why_button.setEnabled(bool(entry and entry.result.candidates))
        if entry and entry.result.utterance:
            self.chosen.emit(entry.result)

    def _offer_words(self) -> None:
        menu, words = self.was_button.menu(), self._session.document.contents.words
        menu.clear()
        if (entry := self.entry) is None:
            return
        teach = partial(self._history.teach, entry)  # this entry, whatever is heard while the menu is open
        for name in [each.word for each in entry.result.candidates if each.word in words][:MOST_OFFERED]:
            shown = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 320)
            menu.addAction(caption(shown), partial(teach, name))
        menu.addSeparator()
        question = "Choose a word, or type a new one:"
        menu.addAction("&Another word…", lambda: prompts.ask_word(self, question, list(words), "", teach))

    def _play(self) -> None:
        if self.entry and (utterance := self.entry.result.utterance):
            self._session.ears.player.play(utterance.audio)

    def _explain(self) -> None:
        if self.entry:
            self.explain_requested.emit(self.entry.result)

    def _reject(self) -> None:
        if self.entry:
            self._history.teach(self.entry, None)
