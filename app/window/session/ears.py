"""The microphone and the loudspeaker."""

from __future__ import annotations

import threading
from contextlib import suppress

from PySide6.QtCore import QObject, Qt, Signal

from app.hearing.background import BackgroundHearing
from app.hearing.purposes import Purpose
from app.hearing.scope import Scope
from app.sound.microphone import Choice, Device, State, Status, input_devices
from app.sound.playback import Player
from app.window.session.matcher import Matcher
from app.window.session.messages import Messages
from app.window.session.preferences import Preferences
from recognizer.endpoints.segmenter import Segmenter
from recognizer.errors import AudioError, WordwarpError

OPENING = Status(State.WAITING, "Opening the microphone…")
CLOSING_S = 5.0
ROLES = ("recording", "listening", "watching", "talking")  # the first that wants the sound gets it


class Ears(QObject):
    """The microphone is open while the window shows it or something wants its sound, and not otherwise."""

    status_changed = Signal()
    devices_changed = Signal()
    heard = Signal()  # the scope has more sound, and is being watched
    broke = Signal()  # the purpose raised an error, and gets no more sound
    _reported = Signal(object)  # Status, Exception or list[Device], from another thread
    _grew = Signal()  # from the hearing thread

    def __init__(self, preferences: Preferences, matcher: Matcher, messages: Messages) -> None:
        super().__init__()
        self.player = Player(messages.error.emit)
        self.status = OPENING
        self.devices: list[Device] = []
        self.hearing: BackgroundHearing | None = None
        self._preferences, self._matcher, self._messages = preferences, matcher, messages
        self._wishes: dict[str, Purpose | None] = dict.fromkeys(ROLES)
        self._scanner: threading.Thread | None = None
        self._reported.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._grew.connect(self.heard, Qt.ConnectionType.QueuedConnection)
        for signal in (matcher.engine_changed, matcher.pause_changed):
            signal.connect(lambda: self.watch(self._wishes["watching"] is not None))

    @property
    def scope(self) -> Scope:
        return self.hearing.scope if self.hearing else Scope()

    def want(self, role: str, purpose: Purpose | None) -> None:
        """Ask for the sound, or with None give it up."""
        self._wishes[role] = purpose
        first = next(filter(None, self._wishes.values()), None)
        if first:
            choice, report = self._preferences.settings.microphone, self._reported.emit
            self.hearing = self.hearing or BackgroundHearing(
                choice, first, self.player, report, report, self._grew.emit
            )
            self.hearing.purpose, self.hearing.watched = first, self._wishes["watching"] is not None
        elif self.hearing:
            self.hearing.close()
            self.hearing, self.status = None, OPENING

    def watch(self, watching: bool) -> None:
        """Keep the level and the live plots going, even if nothing else wants the sound."""
        self.keep_open("watching", watching)

    def keep_open(self, role: str, wanted: bool) -> None:
        """Ask only for the scope to be filled."""
        rule = self._matcher.recognizer.engine.listening
        self.want(role, Purpose(lambda: Segmenter(rule)) if wanted else None)

    def select(self, choice: Choice | None) -> None:
        self._preferences.update(microphone=choice)
        if self.hearing:
            self.hearing.microphone.select(choice)

    def rescan(self) -> None:
        def scan() -> None:
            with suppress(AudioError, RuntimeError):  # the status says why; or the window has closed
                self._reported.emit(input_devices())

        # Not on a worker, which closing would wait for: a frozen sound server keeps a scan hanging.
        if not (self._scanner and self._scanner.is_alive()):
            self._scanner = threading.Thread(target=scan, name="scan", daemon=True)
            self._scanner.start()

    def close(self) -> None:
        self.player.stop()
        self._wishes = dict.fromkeys(self._wishes)
        if self.hearing:
            self.hearing.close(wait_s=CLOSING_S)
            self.hearing = None

    def _receive(self, report: Status | Exception | list[Device]) -> None:
        if self.hearing is None:
            return
        if isinstance(report, list):
            self.devices = report
            self.devices_changed.emit()
        elif isinstance(report, Status):
            self._show(report, self.hearing.microphone.choice)
        else:
            self.broke.emit()
            if not isinstance(report, WordwarpError):
                raise report
            self._messages.error.emit(str(report))

    def _show(self, status: Status, choice: Choice | None) -> None:
        if choice != self._preferences.settings.microphone:  # the switch failed and was rolled back
            self._preferences.update(microphone=choice)
            self._messages.error.emit(status.message)
        if status.state is State.WAITING or not status.is_open:
            self.rescan()
        self.status = status
        self.status_changed.emit()
