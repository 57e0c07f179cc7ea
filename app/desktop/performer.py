"""Carrying actions out, without holding up listening."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from app.commands.action import Action, Kind, Outcome
from app.commands.chord import Chord
from app.desktop import programs, systems
from app.desktop.controls import Controls


class Performer:
    """The real desktop, for a `Commander`."""

    def __init__(self) -> None:
        systems.prepare()
        self._typist = ThreadPoolExecutor(1, "action")  # keystrokes must keep their order
        self._launcher = ThreadPoolExecutor(4, "action")
        self._controls: Controls | None = None  # the typist's alone
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Take no more commands. Those already given still finish, and then the keyboard is given back."""
        if not self._closed:
            self._closed = True
            self._typist.submit(self._disconnect)
        self._typist.shutdown(wait=False)
        self._launcher.shutdown(wait=False)

    def perform(self, action: Action, after: Future[Outcome] | None = None) -> Future[Outcome]:
        pool = self._typist if action.kind in (Kind.KEYS, Kind.TYPE) else self._launcher
        return pool.submit(self._carry_out, action, after)

    def _carry_out(self, action: Action, after: Future[Outcome] | None) -> Outcome:
        if after and not after.result().ok:  # what was meant for a new window must not go to the old one
            return Outcome(False, "Not done, since an action before it failed")
        first = action.arguments[0]
        try:
            match action.kind:
                case Kind.KEYS:
                    self._connect().press(Chord.parse(first))
                    return Outcome(True, f"Pressed {first}")
                case Kind.TYPE:
                    self._connect().type(first)
                    return Outcome(True, f"Typed “{' '.join(first.split())}”")
                case Kind.OPEN:
                    programs.open_target(first)
                    return Outcome(True, f"Opened {first}")
                case _:
                    return Outcome(True, f"{'Ran' if programs.run(action.arguments) else 'Started'} {first}")
        except Exception as error:  # whatever the desktop throws is this action's outcome, not a crash
            return Outcome(False, str(error) or type(error).__name__)

    def _connect(self) -> Controls:
        if self._controls is None:
            self._controls = systems.connect()
        return self._controls

    def _disconnect(self) -> None:
        if self._controls is not None:
            self._controls.close()
