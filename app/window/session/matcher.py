"""The recogniser, kept in step with the vocabulary and the settings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.settings import Settings
from app.window.model.shared_recognizer import SharedRecognizer
from app.window.session.document import Document
from app.window.session.messages import Messages
from app.window.session.preferences import Preferences
from app.window.tasks import Progress, Task, Tasks
from recognizer.engines import DEFAULT_ENGINE, ENGINES
from recognizer.engines.engine import Engine
from recognizer.engines.options import tuned
from recognizer.errors import WordwarpError
from recognizer.recognition import Recognizer

T = TypeVar("T")

FEW_TAKES = 12  # so many new ones are prepared in passing; more, and listening waits for them


def chosen_engine(settings: Settings) -> Engine:
    """Settings that this release does not understand give way to the defaults."""
    engine = ENGINES.get(settings.engine, ENGINES[DEFAULT_ENGINE])
    try:
        return tuned(engine, **settings.engine_options.get(engine.name, {}))
    except (WordwarpError, TypeError):
        return engine


class Matcher(QObject):
    """`ready` says that recognising will not first have to compute many templates."""

    engine_changed = Signal()
    ready_changed = Signal()
    gave_up = Signal()  # preparing was cancelled, or failed

    def __init__(self, document: Document, preferences: Preferences, messages: Messages) -> None:
        super().__init__()
        self.tasks = Tasks(self)
        self.tasks.failed.connect(messages.error)
        self.tasks.changed.connect(self._notice_cancel)
        self.engine = chosen_engine(preferences.settings)
        self.recognizer = SharedRecognizer(document.vocabulary, self.engine, preferences.settings.strictness)
        self.ready = False
        self._document, self._preferences, self._messages = document, preferences, messages
        self._prepared: set[int] = set()
        self._preparing: Task | None = None
        preferences.changed.connect(self._follow_settings)
        document.opened.connect(self.tasks.cancel_all)
        document.changed.connect(self.prepare)
        QTimer.singleShot(0, self, self.prepare)  # the window is drawn first

    def close(self) -> None:
        self._preparing = None
        self.tasks.close()

    def run(
        self, work: Callable[[Recognizer, Progress], T], done: Callable[[T], object], **options: Any
    ) -> Task:
        """As `Tasks.run`, with the recogniser up to date."""
        recognizer = self.recognizer

        def refreshed(progress: Progress) -> T:
            recognizer.refresh(progress)
            return work(recognizer, progress)

        return self.tasks.run(refreshed, done, **options)

    def prepare(self) -> None:
        """Compute whichever templates are missing."""
        vocabulary, takes = self._document.vocabulary, set(self._document.contents.takes)
        if vocabulary is not self.recognizer.vocabulary or self.engine is not self.recognizer.engine:
            self.recognizer = SharedRecognizer(vocabulary, self.engine, self._preferences.settings.strictness)
            self._prepared = set()
            self._set_ready(False)
        elif len(takes - self._prepared) > FEW_TAKES:
            self._set_ready(False)

        def finish(_: object) -> None:
            self._prepared, self._preparing = takes, None
            self._set_ready(True)

        self._preparing = None
        label = "" if self.ready else f"Preparing the words for the {self.engine.name} engine"
        self._preparing = self.run(lambda *_: None, finish, label=label, key="prepare", failed=self._fail)

    def _follow_settings(self) -> None:
        self.recognizer.strictness = self._preferences.settings.strictness
        if (engine := chosen_engine(self._preferences.settings)) != self.engine:
            self.engine = engine
            self.prepare()
            self.engine_changed.emit()

    def _set_ready(self, ready: bool) -> None:
        if ready != self.ready:
            self.ready = ready
            self.ready_changed.emit()

    def _notice_cancel(self) -> None:
        if self._preparing and self._preparing.cancelled:
            self._preparing = None
            self.gave_up.emit()

    def _fail(self, message: str) -> None:
        self._preparing = None
        self._messages.error.emit(message)
        self.gave_up.emit()
