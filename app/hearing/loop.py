"""The thread that takes blocks from the microphone to utterances and results."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.hearing.scope import Scope
from app.sound.microphone import Choice, Microphone, State, Status
from app.sound.playback import Player
from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.segmenter import Segmenter
from recognizer.listener import Listener
from recognizer.recognition import Result

PRIMING_S = 2.0  # a new purpose hears this much of the past, so that it knows the room at once
STALE_S = 5.0  # a command that has waited this long for its turn is no longer wanted
EAGER_S = 0.3  # people begin to speak as they click


@dataclass(frozen=True, eq=False)
class Purpose:
    """What the sound is wanted for. `deliver` is called on the hearing thread with each thing found."""

    begin: Callable[[], Segmenter | Listener]
    deliver: Callable[[Any], object] = lambda _: None


class _Pass:
    """One purpose applied to one unbroken stream."""

    def __init__(self, purpose: Purpose, scope: Scope, first: Audio, began: float) -> None:
        self.purpose = purpose
        self._scope = scope
        self._finder = purpose.begin()
        self._segmenter = self._finder.segmenter if isinstance(self._finder, Listener) else self._finder
        self._origin = scope.clock - first.duration
        self._began = began

    def push(self, block: Audio) -> list[tuple[Span, Utterance | Result]]:
        """What ended in this block, with its span on the scope's clock."""
        found: Sequence[Utterance | Result] = self._finder.push(block)
        timed = [(self._span(each), each) for each in found]
        fresh = [(s, each) for s, each in timed if s.start > self._began - EAGER_S and s.end > self._began]
        since, trace = self._segmenter.speaking_since, self._segmenter.trace
        self._scope.speaking_since = None if since is None else self._origin + since
        trace = trace + np.array([self._origin, 0, 0, 0])
        self._scope.annotate(self._segmenter.rule, trace, [span for span, _ in fresh])
        return fresh

    def _span(self, found: Utterance | Result) -> Span:
        origin = self._origin + (found.offset if isinstance(found, Utterance) else 0)
        return Span(origin + found.start, origin + found.end)


class Hearing:
    """Starts at once. Set `purpose` and `watched` from any thread; callbacks come on its own."""

    def __init__(
        self,
        choice: Choice | None,
        purpose: Purpose,
        player: Player,
        status: Callable[[Status], object],
        failed: Callable[[Exception], object],
    ) -> None:
        self.microphone = Microphone(choice)
        self.purpose = purpose
        self.scope = Scope()
        self.watched = True  # whether the scope is being drawn
        self._player, self._status, self._failed = player, status, failed
        self._pass: _Pass | None = None
        self._broken: Purpose | None = None
        self._opened_at = 0.0
        self._behind_s = 0.0  # how long the next block has been waiting
        self._thread = threading.Thread(target=self._run, name="hearing", daemon=True)
        self._thread.start()

    def close(self, *, wait_s: float = 0.0) -> None:
        self.microphone.close()
        self._thread.join(wait_s)

    def _run(self) -> None:
        for event in self.microphone.events():
            if isinstance(event, Audio):
                began = time.monotonic()
                self._hear(event, arrived=began - self._behind_s)
                self._behind_s = max(0.0, self._behind_s + time.monotonic() - began - event.duration)
                self.microphone.unhurried = not self.watched and self.scope.speaking_since is None
                continue
            if event.state is State.WAITING or not event.is_open:
                # Half a word must not become a take or a command.
                self._pass, self._opened_at, self.scope.speaking_since = None, self.scope.clock, None
            self._status(event)

    def _hear(self, block: Audio, arrived: float) -> None:
        began, purpose = self.scope.clock, self.purpose
        self.scope.add(block)
        if purpose is self._broken:
            return
        try:
            if self._pass is None or self._pass.purpose is not purpose:
                past = self.scope.latest(min(PRIMING_S, self.scope.clock - self._opened_at))
                block = past.audio if past else block
                self._pass = _Pass(purpose, self.scope, block, began)
            for span, found in self._pass.push(block):
                our_own = self._player.audible_since(arrived - (self.scope.clock - span.start))
                if purpose is self.purpose and not our_own and time.monotonic() - arrived < STALE_S:
                    purpose.deliver(found)
        except Exception as error:  # the window must learn of it; a dead thread would just look deaf
            self._broken = purpose
            self._failed(error)
