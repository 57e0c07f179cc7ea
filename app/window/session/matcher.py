"""The recogniser, kept in step with the vocabulary and the settings."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.hearing.pause import LONGEST_S, SHORTEST_S, USUAL_S, has_pause, with_pause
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
from recognizer.vocabulary import Vocabulary

T = TypeVar("T")

FEW_TAKES = 12  # so many new ones are prepared in passing; more, and listening waits for them


def chosen_engine(settings: Settings) -> Engine:
    """Settings that this release does not understand give way to the defaults."""
    engine = ENGINES.get(settings.engine, ENGINES[DEFAULT_ENGINE])
    try:
        return tuned(engine, **settings.engine_options.get(engine.name, {}))
    except (WordwarpError, TypeError):
        return engine


def chosen_pause(settings: Settings) -> float:
    seconds = settings.pause_s
    return seconds if seconds is not None and SHORTEST_S <= seconds <= LONGEST_S else USUAL_S


class Matcher(QObject):
    """`ready` says that recognising will not first have to compute many templates.

    Only the recogniser's engine has the user's pause. The views get `engine`, since it changes nothing there.
    """

    engine_changed = Signal()
    pause_changed = Signal()
    ready_changed = Signal()
    gave_up = Signal()  # preparing was cancelled, or failed

    def __init__(self, document: Document, preferences: Preferences, messages: Messages) -> None:
        super().__init__()
        self.tasks = Tasks(self)
        self.tasks.failed.connect(messages.error)
        self.tasks.changed.connect(self._notice_cancel)
        self.engine = chosen_engine(preferences.settings)
        self.ready = False
        self._document, self._preferences, self._messages = document, preferences, messages
        self._prepared: set[int] = set()
        self.recognizer = self._new_recognizer()
        self._preparing: Task | None = None
        preferences.changed.connect(self._follow_settings)
        document.opened.connect(self.tasks.cancel_all)
        document.changed.connect(self.prepare)
        QTimer.singleShot(0, self, self.prepare)  # once the window is built, which it would slow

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

    def spare(self, vocabulary: Vocabulary, engine: Engine, strictness: float) -> Recognizer:
        """A recogniser for a view's own worker."""
        if vocabulary is self.recognizer.vocabulary:
            return self.recognizer.spare(engine, strictness)
        return Recognizer(vocabulary, engine, strictness)

    def prepare(self) -> None:
        """Compute whichever templates are missing."""
        takes = set(self._document.contents.takes)
        if self._document.vocabulary is not self.recognizer.vocabulary:
            self._start_afresh()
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
            self._start_afresh()
            self.prepare()
            self.engine_changed.emit()
        elif (paced := self._paced_engine()) != self.recognizer.engine:
            self.recognizer.engine = paced  # its templates stay
            self.pause_changed.emit()

    def _paced_engine(self) -> Engine:
        pause_s = chosen_pause(self._preferences.settings)
        return with_pause(self.engine, pause_s) if has_pause(self.engine) else self.engine

    def _new_recognizer(self) -> SharedRecognizer:
        strictness = self._preferences.settings.strictness
        return SharedRecognizer(self._document.vocabulary, self._paced_engine(), strictness)

    def _start_afresh(self) -> None:
        self.recognizer, self._prepared = self._new_recognizer(), set()
        self._set_ready(False)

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
