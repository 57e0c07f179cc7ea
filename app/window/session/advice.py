"""Checks of the words that are on screen. Checking a thousand unseen ones would keep a core busy."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from app.window.model.findings import Findings, examine
from app.window.session.document import Document
from app.window.session.matcher import Matcher
from recognizer.vocabulary import Word

MOST_WAITING = 40  # about a screenful; the rest have scrolled away
BREATH_MS = 20  # between words, so that listening gets its turn


class Advice(QObject):
    changed = Signal()

    def __init__(self, document: Document, matcher: Matcher) -> None:
        super().__init__()
        self._document, self._matcher = document, matcher
        self._findings: dict[int, Findings] = {}
        self._current: set[int] = set()  # the other findings are shown until they are renewed
        self._waiting: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=BREATH_MS)
        self._timer.timeout.connect(self._examine_next)
        document.opened.connect(self._forget)
        document.changed.connect(self._lapse)
        matcher.ready_changed.connect(self._lapse)
        matcher.tasks.changed.connect(self._timer.start)

    def about(self, word: Word) -> Findings:
        """What is known so far. If that is out of date, `changed` will follow."""
        if word.id not in self._current and word.take_ids and word.name not in self._waiting:
            self._waiting = [*self._waiting[-MOST_WAITING:], word.name]
            self._timer.start()
        return self._findings.get(word.id, Findings()) if word.take_ids else Findings()

    def _forget(self) -> None:
        self._findings.clear()

    def _lapse(self) -> None:
        self._current.clear()
        self._matcher.tasks.cancel("advice")
        self.changed.emit()

    def _examine_next(self) -> None:
        contents = self._document.contents
        while self._waiting and self._matcher.ready and not self._matcher.tasks.busy:
            word = contents.words.get(self._waiting.pop(0))
            if word and word.id not in self._current:
                self._examine(word)

    def _examine(self, word: Word) -> None:
        def finish(findings: Findings) -> None:
            if findings != self._findings.get(word.id, Findings()):
                self._findings[word.id] = findings
                self.changed.emit()

        self._current.add(word.id)
        takes = [self._document.contents.takes[take_id] for take_id in word.take_ids]
        self._matcher.run(lambda recognizer, _: examine(recognizer, word, takes), finish, key="advice")
