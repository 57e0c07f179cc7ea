"""Readying takes for the second opinion while nothing else is going on."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer

from app.hearing.preparation import prepare_a_little
from app.window.session.document import Document
from app.window.session.ears import Ears
from app.window.session.matcher import Matcher
from app.window.session.recorder import Recorder
from app.window.tasks import Progress, Tasks

BREATH_MS = 40  # between steps, so that they leave most of a core free
POSTPONE_MS = 500  # after start-up, an edit or anything else that comes first
REST_MS = 5000  # with nothing left, until a look at whether the command line has installed the model


class Preparation(QObject):
    """It has a worker of its own, so that no other job ever queues behind it."""

    def __init__(self, document: Document, matcher: Matcher, ears: Ears, recorder: Recorder) -> None:
        super().__init__()
        self._document, self._matcher, self._ears, self._recorder = document, matcher, ears, recorder
        self._tasks = Tasks(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._step)
        for signal in (document.changed, matcher.ready_changed):
            signal.connect(self.resume)

    def resume(self) -> None:
        self._tasks.cancel_all()
        self._timer.start(POSTPONE_MS)

    def close(self) -> None:
        self._timer.stop()
        self._tasks.close()

    def _step(self) -> None:
        matcher, recognizer = self._matcher, self._matcher.recognizer
        if not matcher.ready:
            return
        speaking = self._ears.scope.speaking_since is not None
        if speaking or self._recorder.active or matcher.tasks.busy or self._document.tasks.busy:
            self._timer.start(POSTPONE_MS)
            return

        def work(progress: Progress) -> bool:
            recognizer.refresh(progress)  # here, where closing can cancel it
            return prepare_a_little(recognizer)

        self._tasks.run(work, lambda more: self._timer.start(BREATH_MS if more else REST_MS), key="step")
