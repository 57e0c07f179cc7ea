"""The window, as `wordwarp control` drives it."""

from __future__ import annotations

import os
from concurrent.futures import Future, wait

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.desktop.remote.protocol import PATIENCE_S, RemoteError, Report, Request, displays
from app.desktop.remote.server import serve
from app.window.session.document import Document
from app.window.session.ears import Ears
from app.window.session.listening import Listening
from app.window.session.messages import Messages
from app.window.session.recorder import Recorder


class Remote(QObject):
    _asked = Signal(object, object)  # a Request and its Future, from another thread

    def __init__(
        self, document: Document, ears: Ears, recorder: Recorder, listening: Listening, messages: Messages
    ) -> None:
        super().__init__()
        self._document, self._ears, self._recorder, self._listening = document, ears, recorder, listening
        self._asked.connect(self._carry_out, Qt.ConnectionType.QueuedConnection)
        self._door = None
        try:
            self._door = serve(self._handle)
        except RemoteError as error:
            trouble = str(error)
            QTimer.singleShot(0, self, lambda: messages.error.emit(trouble))  # once there is a window

    def close(self) -> None:
        if self._door:
            self._door.close()
        self._door = None

    def _handle(self, request: Request) -> Report:
        """On the caller's thread. A pause takes hold there, however busy the window is."""
        if request is Request.PAUSE:
            self._listening.commander.paused = True
        if request is not Request.STATUS:
            done: Future[None] = Future()
            self._asked.emit(request, done)
            wait([done], PATIENCE_S / 2)
            if request not in (Request.PAUSE, Request.STOP_TALKING) and done.cancel():
                raise RemoteError("The window is busy. Try again.")
            if done.done() or done.running():
                done.result()
        return self._report()

    def _carry_out(self, request: Request, done: Future[None]) -> None:
        if self._door and done.set_running_or_notify_cancel():
            try:
                self._do(request)
                done.set_result(None)
            except Exception as error:  # the caller's thread reports it
                done.set_exception(error)

    def _do(self, request: Request) -> None:
        listening = self._listening
        if request is Request.PAUSE:
            listening.drop_talk()
        elif request is Request.STOP_TALKING:
            listening.stop_talking(outside=True)
        elif not self._document.contents.can_recognize:
            raise RemoteError("There is no word to listen for yet. Record one in the window.")
        elif request is Request.RESUME:
            listening.switch(True)
        elif self._recorder.active:
            raise RemoteError("The window is recording takes. Stop that first.")
        else:
            listening.start_talking(outside=True)

    def _report(self) -> Report:
        listening = self._listening
        return Report(
            listening=listening.on,
            paused=listening.paused,
            talking=listening.talking,
            actions=listening.commander.enabled,
            microphone=self._ears.hearing is not None and self._ears.status.is_open,
            mode=listening.commander.situation.mode,
            held=list(listening.hands_free.performer.held),
            vocabulary=str(self._document.vocabulary.path),
            program="window",
            pid=os.getpid(),
            displays=displays(),
        )
