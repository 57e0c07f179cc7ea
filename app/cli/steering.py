"""`listen`, as `wordwarp control` and the talk key drive it."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace

from app.cli.output import note, warn
from app.commands import Outcome
from app.desktop.remote.protocol import RemoteError, Report, Request, displays
from app.desktop.remote.server import serve
from app.desktop.talk_key import LONGEST_TALK_S, TalkKey
from app.hands_free import HandsFree
from app.hearing.loop import Hearing
from app.hearing.purposes import Answer, Purpose, answers_to, listening
from app.sound.microphone import Status
from recognizer.recognition import Recognizer, Result


class Steering:
    """`listen` hears all the time, so push to talk only gets a word past a pause and the wake word.

    Without `hands_free` nothing acts, and pausing holds back the results instead.
    """

    def __init__(
        self, recognizer: Recognizer, status: Callable[[Status], object], hands_free: HandsFree | None = None
    ) -> None:
        self._recognizer, self._status, self._hands_free = recognizer, status, hands_free
        self._commander = hands_free.commander if hands_free else None
        self._clock: Callable[[], float] = lambda: 0.0  # the one that results are timed by
        self._talk = (0.0, 0.0)  # from and until
        self._muted, self._has_microphone = False, True

    def purpose(self, answered: Callable[[list[Answer]], object]) -> Purpose:
        def deliver(results: list[Result]) -> None:
            since, until = self._talk
            addressed = since < (results[0].start + results[-1].end) / 2 < until
            if addressed or not self._muted:
                answers = answers_to(results, self._commander, addressed=addressed)
                if self._hands_free:
                    self._hands_free.feedback.tell(answers, addressed=addressed)
                answered(answers)

        return replace(listening(self._recognizer, answered), deliver=deliver)

    def follow(self, status: Status) -> None:
        self._has_microphone = status.is_open
        if self._hands_free:
            self._hands_free.follow_microphone(status)
        self._status(status)

    def run(self, hearing: Hearing, talk_key: str = "") -> None:
        self._clock = lambda: hearing.scope.clock
        with ExitStack() as stack:
            try:
                stack.callback(serve(self._handle).close)
            except RemoteError as error:
                warn(str(error))
            if talk_key:
                stack.callback(TalkKey(talk_key, self._hold, _report_key, self._held).close)
            hearing.run()

    def _handle(self, request: Request) -> Report:
        commander = self._commander
        if request in (Request.PAUSE, Request.RESUME):
            paused, self._talk = request is Request.PAUSE, (0.0, 0.0)
            if commander:
                commander.paused = paused
            else:
                self._muted = paused
            note("Listening paused" if paused else "Listening resumed")
        elif request is not Request.STATUS:
            self._hold(request is Request.START_TALKING)
        return Report(
            listening=True,
            paused=commander.paused if commander else self._muted,
            talking=self._is_talking(),
            actions=commander is not None,
            microphone=self._has_microphone,
            mode=commander.situation.mode if commander else None,
            held=list(self._held()),
            vocabulary=str(self._recognizer.vocabulary.path),
            program="listen",
            pid=os.getpid(),
            displays=displays(),
        )

    def _hold(self, down: bool) -> None:
        if down != self._is_talking():
            now = self._clock()
            self._talk = (now, now + LONGEST_TALK_S) if down else (self._talk[0], now)

    def _is_talking(self) -> bool:
        return self._clock() < self._talk[1]

    def _held(self) -> tuple[str, ...]:
        return self._hands_free.performer.held if self._hands_free else ()


def _report_key(outcome: Outcome) -> None:
    if outcome.ok:
        note(f"Hold {outcome.message} to talk.")
    else:
        warn(f"Push to talk is off. {outcome.message}")
