"""The loop that takes a source's blocks to whatever they are wanted for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from app.hearing.marks import Mark, marks_of
from app.hearing.purposes import Purpose
from app.hearing.scope import Scope
from app.hearing.sources import Source
from app.sound.cues import Cues
from app.sound.microphone import State, Status
from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.segmenter import Segmenter
from recognizer.recognition import Result

PRIMING_S = 4.0  # a new purpose hears this much of the past, so that it knows the room at once
STALE_S = 5.0  # a command that has waited this long for its turn is no longer wanted
# The listener's 40 ms steps end 15 ms past a multiple of 40. Begun this late, they end with a block.
IN_STEP_S = 0.02
EAGER_S = 0.3  # people begin to speak as they click


class _Found(NamedTuple):
    """What is delivered or dropped as one. Only the utterances within results keep their own clock."""

    span: Span
    marks: list[Mark]
    content: Utterance | list[Result]


class _Pass:
    """One purpose applied to one unbroken stream."""

    def __init__(self, purpose: Purpose, scope: Scope, first: Audio, began: float) -> None:
        self.purpose = purpose
        self._scope = scope
        self._finder = purpose.begin()
        self._segmenter = self._finder if isinstance(self._finder, Segmenter) else self._finder.segmenter
        self._origin = scope.clock - first.duration
        self._began = began

    def push(self, block: Audio) -> list[_Found]:
        """What ended in this block."""
        return self._fresh(self._finder.push(block))

    def finish(self) -> list[_Found]:
        return self._fresh(self._finder.finish())

    def _fresh(self, ended: Sequence[Utterance | Result]) -> list[_Found]:
        found = [self._cut(each) for each in ended if isinstance(each, Utterance)]
        found += map(self._breath, _by_breath(each for each in ended if isinstance(each, Result)))
        began, origin = self._began, self._origin
        fresh = [each for each in found if each.span.start > began - EAGER_S and each.span.end > began]
        since, finder = self._segmenter.speaking_since, self._finder
        self._scope.speaking_since = None if since is None else origin + since
        trace, levels = finder.trace + np.array([origin, 0, 0, 0]), finder.levels + np.array([origin, 0, 0])
        self._scope.annotate(self._segmenter.rule, trace, levels, [m for each in fresh for m in each.marks])
        return fresh

    def _cut(self, utterance: Utterance) -> _Found:
        utterance = replace(utterance, offset=self._origin + utterance.offset)
        return _Found(utterance.span, [Mark(*utterance.span)], utterance)

    def _breath(self, results: list[Result]) -> _Found:
        chain = results[0].chain
        if chain:
            chain = replace(chain, parts=tuple(map(self._on_the_clock, chain.parts)))
        results = [replace(self._on_the_clock(each), chain=chain) for each in results]
        return _Found(Span(results[0].start, results[-1].end), marks_of(results[0]), results)

    def _on_the_clock(self, result: Result) -> Result:
        decided = None if result.decided is None else self._origin + result.decided
        return replace(
            result, start=self._origin + result.start, end=self._origin + result.end, decided=decided
        )


def _by_breath(results: Iterable[Result]) -> list[list[Result]]:
    return [list(together) for _, together in groupby(results, lambda each: each.chain or each)]


def _raise(error: Exception) -> None:
    raise error


class Hearing:
    """One thread calls `run`, and gets the callbacks. Any may set `purpose` and `watched`, and read `scope`.

    `audible_since(moment)` says whether our own loudspeaker has played a recording since then. `cues` are
    filtered out instead, so that a word spoken over one is kept. If `failed` returns, the loop goes on, but
    the purpose that raised the error gets no more sound. `idle` is called between a live source's blocks
    while nobody speaks and no block waits; it should be brief. `show` is called after each block while the
    scope is `watched`.
    """

    def __init__(
        self,
        source: Source,
        purpose: Purpose,
        *,
        status: Callable[[Status], object] = lambda _: None,
        failed: Callable[[Exception], object] = _raise,
        audible_since: Callable[[float], bool] = lambda _: False,
        cues: Cues | None = None,
        idle: Callable[[], object] = lambda: None,
        show: Callable[[], object] = lambda: None,
    ) -> None:
        self.purpose = purpose
        self.scope = Scope()
        self.watched = False  # whether the scope is being drawn
        self._source, self._status, self._failed, self._audible_since = source, status, failed, audible_since
        self._cues, self._idle, self._show = cues, idle, show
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
                if self.watched:
                    self._show()
                quiet = self.scope.speaking_since is None
                if quiet and not (source.finite or self._behind_s):
                    self._idle()
                self._behind_s = max(0.0, self._behind_s + source.now() - began - event.duration)
                source.unhurried = quiet and not self.watched
                continue
            if event.state is State.WAITING or not event.is_open:
                # Half a word must not become a take or a command.
                self._pass, self._opened_at, self.scope.speaking_since = None, self.scope.clock, None
            self._status(event)
        if source.finite and self._pass and self._pass.purpose is not self._broken:
            self._deliver(self._pass.purpose, self._pass.finish(), arrived=source.now())

    def _hear(self, block: Audio, arrived: float) -> None:
        began, purpose = self.scope.clock, self.purpose
        if self._cues:
            block = self._cues.removed_from(block, began, self._behind_s)
        self.scope.add(block)
        if purpose is self._broken:
            return
        try:
            if self._pass is None or self._pass.purpose is not purpose:
                past = self.scope.latest(
                    max(block.duration, min(PRIMING_S, self.scope.clock - self._opened_at))
                )
                block = past.audio if past else block
                if not self._source.finite and block.duration > IN_STEP_S:
                    block = block.between(IN_STEP_S, block.duration)
                self._pass = _Pass(purpose, self.scope, block, began)
            self._deliver(purpose, self._pass.push(block), arrived)
        except Exception as error:  # a window must learn of it; a dead thread would just look deaf
            self._broken = purpose
            self._failed(error)

    def _deliver(self, purpose: Purpose, found: list[_Found], arrived: float) -> None:
        for span, _, content in found:
            our_own = self._audible_since(arrived - (self.scope.clock - span.start))
            if purpose is self.purpose and not our_own and self._source.now() - arrived < STALE_S:
                purpose.deliver(content)
