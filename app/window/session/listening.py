"""Listening for commands, all the time or while a key is held, and acting on them."""

from __future__ import annotations

from concurrent.futures import Future
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.commands import Outcome
from app.desktop.talk_key import LONGEST_TALK_S
from app.hands_free import HandsFree
from app.hearing.loop import EAGER_S
from app.hearing.purposes import Answer, answers_to, listening
from app.overlay.link import KEYS_FIRST_S
from app.window.model.trials import Breaths, recognize_recording
from app.window.session.document import Document
from app.window.session.ears import Ears
from app.window.session.history import Entry, History
from app.window.session.matcher import Matcher
from app.window.session.messages import Messages
from app.window.session.preferences import Preferences
from app.window.session.recorder import Recorder

RELEASE_MS = 250  # people let go as they finish, and the last blocks are still on their way


class Listening(QObject):
    changed = Signal()
    _answered = Signal(object)  # one breath's list[Answer], from any thread
    _concluded = Signal(object, object)  # Entry and Outcome, from any thread

    def __init__(
        self,
        document: Document,
        preferences: Preferences,
        matcher: Matcher,
        ears: Ears,
        recorder: Recorder,
        history: History,
        messages: Messages,
    ) -> None:
        super().__init__()
        self.hands_free = HandsFree(document.vocabulary, cues=ears.player.cues, trouble=messages.error.emit)
        self.commander = self.hands_free.commander
        self._document, self._preferences, self._matcher = document, preferences, matcher
        self._ears, self._recorder, self._history = ears, recorder, history
        self._attending = False
        self._talking_since: float | None = None
        self._talks_outside = self._standing_by = False
        self._overdue = QTimer(self, singleShot=True, interval=round(1000 * LONGEST_TALK_S))
        self._overdue.timeout.connect(self.drop_talk)
        self._release = QTimer(self, singleShot=True, interval=RELEASE_MS)
        self._release.timeout.connect(self._finish_talking)
        self._answered.connect(self._show_soon, Qt.ConnectionType.QueuedConnection)
        self._concluded.connect(history.conclude, Qt.ConnectionType.QueuedConnection)
        document.opened.connect(self._follow_vocabulary)
        ears.status_changed.connect(lambda: self.hands_free.follow_microphone(ears.status))
        recorder.began.connect(lambda: self.commander.halt())  # let go now: “release” would only be recorded
        matcher.pause_changed.connect(self._attend)
        for signal in (document.changed, preferences.changed, matcher.ready_changed):
            signal.connect(self._update)
        for signal in (matcher.gave_up, ears.broke):
            signal.connect(lambda: self.switch(False))
        self._update()

    @property
    def on(self) -> bool:
        return self._preferences.settings.listening

    @property
    def paused(self) -> bool:
        return self.on and self.commander.paused

    @property
    def talking(self) -> bool:
        return self._talking_since is not None

    def switch(self, on: bool) -> None:
        self.commander.paused = False
        if on and not self._matcher.ready:
            self._matcher.prepare()
        self._preferences.update(listening=on)
        self.changed.emit()

    def start_talking(self, *, outside: bool = False) -> None:
        """Talk that began `outside` the window goes on when that loses the focus."""
        self._release.stop()
        self._talks_outside = outside
        if not (self.talking or self._recorder.active) and self._document.contents.can_recognize:
            self._ears.player.stop()
            self._ears.keep_open("talking", True)
            self._talking_since = self._ears.scope.clock
            self._overdue.start()
            self._update()

    def stop_talking(self, *, outside: bool = False) -> None:
        if self.talking and outside == self._talks_outside:
            self._release.start()

    def drop_talk(self) -> None:
        """End it, and obey none of it."""
        self._release.stop()
        self._overdue.stop()
        self._talking_since = None
        self._update()
        self._ears.keep_open("talking", self._standing_by)

    def stand_by(self, on: bool) -> None:
        """Keep the microphone open for a talk key, even in the tray: opening it would cost the first word."""
        self._standing_by = on
        self._ears.keep_open("talking", on or self.talking)

    def close(self) -> None:
        self._release.stop()
        self._overdue.stop()
        self._talking_since = None  # the key's release may be still to come
        self.hands_free.close()

    def _update(self) -> None:
        self.commander.enabled = self._preferences.settings.actions
        wanted = (
            self.on and self._matcher.ready and self._document.contents.can_recognize and not self.talking
        )
        if self._attending and not wanted and not self.talking:
            self.commander.halt()  # nobody could say “release”
        if wanted != self._attending:
            self._attending = wanted
            self._attend()
        settings = self._preferences.settings
        if settings.actions and (wanted or self.talking):
            self.hands_free.performer.get_ready()
        self.hands_free.feedback.configure(
            listening=wanted or self.talking,
            overlay=settings.overlay,
            sounds=settings.sounds,
            theme=settings.theme,
        )
        self.changed.emit()

    def _attend(self) -> None:
        # Obeyed on the hearing thread, so that a busy window cannot delay a command.
        purpose = listening(self._matcher.recognizer, self._report, self.commander)
        self._ears.want("listening", purpose if self._attending else None)

    def _follow_vocabulary(self) -> None:
        self._attending = False
        self._ears.want("listening", None)
        self.commander.follow(self._document.vocabulary)

    def _finish_talking(self) -> None:
        scope, since = self._ears.scope, self._talking_since
        self.drop_talk()
        if (
            since is None
            or scope.clock <= since
            or not (frame := scope.latest(scope.clock - since + EAGER_S))
        ):
            return
        self._matcher.run(
            lambda recognizer, progress: recognize_recording(recognizer, frame.audio, progress),
            lambda breaths: self._document.tasks.run(lambda _: self._obey_talk(breaths), key="obey"),
            key="talk",
        )

    def _obey_talk(self, breaths: Breaths) -> None:
        if not self._recorder.active:
            for results in breaths:
                answers = answers_to(results, self.commander, addressed=True)
                self.hands_free.feedback.tell(answers, addressed=True)
                self._answered.emit(answers)

    def _report(self, answers: list[Answer]) -> None:
        """Talk that goes on during a pause stays out of the history."""
        self.hands_free.feedback.tell(answers)
        if any(each.outcome for each in answers) or not self.commander.paused:
            self._answered.emit(answers)

    def _show_soon(self, answers: list[Answer]) -> None:
        QTimer.singleShot(round(1000 * KEYS_FIRST_S), self, lambda: self._show(answers))

    def _show(self, answers: list[Answer]) -> None:
        entry = Entry.of([each.result for each in answers])
        self._history.add(entry)
        for result, outcome in answers:
            if outcome:
                acting = entry if result.place is None else entry.parts[result.place]
                outcome.add_done_callback(partial(self._conclude, acting))
                self.changed.emit()  # it may have paused or resumed

    def _conclude(self, entry: Entry, finished: Future[Outcome]) -> None:
        with suppress(RuntimeError):  # a slow action may outlast the window
            self._concluded.emit(entry, finished.result())
