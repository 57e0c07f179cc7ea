"""The loop that takes a source's blocks to whatever they are wanted for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from app.hearing.purposes import Purpose
from app.hearing.scope import Scope
from app.hearing.sources import Source
from app.sound.microphone import State, Status
from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.segmenter import Segmenter
from recognizer.recognition import Result

PRIMING_S = 2.0  # a new purpose hears this much of the past, so that it knows the room at once
STALE_S = 5.0  # a command that has waited this long for its turn is no longer wanted
EAGER_S = 0.3  # people begin to speak as they click

_Timed = tuple[Span, Utterance | Result]  # spans, and a result's own times, are on the scope's clock


class _Pass:
    """One purpose applied to one unbroken stream."""

    def __init__(self, purpose: Purpose, scope: Scope, first: Audio, began: float) -> None:
        self.purpose = purpose
        self._scope = scope
        self._finder = purpose.begin()
        self._segmenter = self._finder if isinstance(self._finder, Segmenter) else self._finder.segmenter
        self._origin = scope.clock - first.duration
        self._began = began

    def push(self, block: Audio) -> list[_Timed]:
        """What ended in this block."""
        return self._fresh(self._finder.push(block))

    def finish(self) -> list[_Timed]:
        return self._fresh(self._finder.finish())

    def _fresh(self, found: Sequence[Utterance | Result]) -> list[_Timed]:
        timed = [self._timed(each) for each in found]
        fresh = [(s, each) for s, each in timed if s.start > self._began - EAGER_S and s.end > self._began]
        since, trace = self._segmenter.speaking_since, self._finder.trace
        self._scope.speaking_since = None if since is None else self._origin + since
        trace = trace + np.array([self._origin, 0, 0, 0])
        self._scope.annotate(self._segmenter.rule, trace, [span for span, _ in fresh])
        return fresh

    def _timed(self, found: Utterance | Result) -> _Timed:
        if isinstance(found, Utterance):
            origin = self._origin + found.offset
            return Span(origin + found.start, origin + found.end), found
        span = Span(self._origin + found.start, self._origin + found.end)
        return span, replace(found, start=span.start, end=span.end)


def _raise(error: Exception) -> None:
    raise error


class Hearing:
    """One thread calls `run`, and gets the callbacks. Any may set `purpose` and `watched`, and read `scope`.

    `audible_since(moment)` says whether our own loudspeaker has sounded since then. If `failed`
    returns, the loop goes on, but the purpose that raised the error gets no more sound.
    """

    def __init__(
        self,
        source: Source,
        purpose: Purpose,
        *,
        status: Callable[[Status], object] = lambda _: None,
        failed: Callable[[Exception], object] = _raise,
        audible_since: Callable[[float], bool] = lambda _: False,
    ) -> None:
        self.purpose = purpose
        self.scope = Scope()
        self.watched = False  # whether the scope is being drawn
        self._source, self._status, self._failed, self._audible_since = source, status, failed, audible_since
        self._pass: _Pass | None = None
        self._broken: Purpose | None = None
        self._opened_at = 0.0
        self._behind_s = 0.0  # how long the next block has been waiting

    def run(self) -> None:
        """Until the source runs out, or is closed."""
        source = self._source
        for event in source.events():
            if isinstance(event, Audio):
                began = source.now()
                self._hear(event, arrived=began - self._behind_s)
                self._behind_s = max(0.0, self._behind_s + source.now() - began - event.duration)
                source.unhurried = not self.watched and self.scope.speaking_since is None
                continue
            if event.state is State.WAITING or not event.is_open:
                # Half a word must not become a take or a command.
                self._pass, self._opened_at, self.scope.speaking_since = None, self.scope.clock, None
            self._status(event)
        if source.finite and self._pass and self._pass.purpose is not self._broken:
            self._deliver(self._pass.purpose, self._pass.finish(), arrived=source.now())

    def _hear(self, block: Audio, arrived: float) -> None:
        began, purpose = self.scope.clock, self.purpose
        self.scope.add(block)
        if purpose is self._broken:
            return
        try:
            if self._pass is None or self._pass.purpose is not purpose:
                past = self.scope.latest(
                    max(block.duration, min(PRIMING_S, self.scope.clock - self._opened_at))
                )
                block = past.audio if past else block
                self._pass = _Pass(purpose, self.scope, block, began)
            self._deliver(purpose, self._pass.push(block), arrived)
        except Exception as error:  # a window must learn of it; a dead thread would just look deaf
            self._broken = purpose
            self._failed(error)

    def _deliver(self, purpose: Purpose, timed: list[_Timed], arrived: float) -> None:
        for span, found in timed:
            our_own = self._audible_since(arrived - (self.scope.clock - span.start))
            if purpose is self.purpose and not our_own and self._source.now() - arrived < STALE_S:
                purpose.deliver(found)
