"""Checks of the words that are on screen. Checking a thousand unseen ones would keep a core busy."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from app.window.model.findings import Findings, examine
from app.window.session.document import Document
from app.window.session.matcher import Matcher
from recognizer.vocabulary import Take, Word

MOST_WAITING = 40  # about a screenful; the rest have scrolled away
BREATH_MS = 20  # between words, so that listening gets its turn


class Advice(QObject):
    changed = Signal()

    def __init__(self, document: Document, matcher: Matcher) -> None:
        super().__init__()
        self._document, self._matcher = document, matcher
        self._findings: dict[int, Findings] = {}  # shown until they are renewed
        self._examined: dict[int, list[Take]] = {}  # what each word consisted of then
        self._waiting: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=BREATH_MS)
        self._timer.timeout.connect(self._examine_next)
        document.opened.connect(self._findings.clear)
        document.changed.connect(self._doubt_closeness)
        matcher.ready_changed.connect(self._doubt_all)
        matcher.tasks.changed.connect(self._timer.start)

    def about(self, word: Word) -> Findings:
        """What is known so far. If that is out of date, `changed` may follow."""
        if not word.take_ids:
            return Findings()
        if self._is_due(word) and word.name not in self._waiting:
            self._waiting = [*self._waiting[-MOST_WAITING:], word.name]
            self._timer.start()
        return self._findings.get(word.id, Findings())

    def _takes(self, word: Word) -> list[Take]:
        takes = self._document.contents.takes
        return [takes[take_id] for take_id in word.take_ids if take_id in takes]

    def _is_due(self, word: Word) -> bool:
        return self._examined.get(word.id) != self._takes(word)

    def _doubt_closeness(self) -> None:
        """The other word may have been renamed or deleted."""
        for word_id, findings in self._findings.items():
            if findings.closeness:
                self._examined.pop(word_id, None)

    def _doubt_all(self) -> None:
        self._examined.clear()
        self._matcher.tasks.cancel("advice")
        self.changed.emit()

    def _examine_next(self) -> None:
        while self._waiting and self._matcher.ready and not self._matcher.tasks.busy:
            word = self._document.contents.words.get(self._waiting.pop(0))
            if word and self._is_due(word):
                self._examine(word)

    def _examine(self, word: Word) -> None:
        contents = self._document.contents
        self._examined[word.id] = takes = self._takes(word)

        def finish(findings: Findings) -> None:
            if findings != self._findings.get(word.id, Findings()):
                self._findings[word.id] = findings
                if contents is not self._document.contents:
                    self._doubt_closeness()
                self.changed.emit()

        self._matcher.run(lambda recognizer, _: examine(recognizer, word, takes), finish, key="advice")
