"""The last few seconds of sound, with what the endpoint rule made of them."""

from __future__ import annotations

import threading
from collections import deque
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.endpoints.rule import EndpointRule

KEPT_S = 12.0  # also the longest that one can push to talk


@dataclass(frozen=True, eq=False)
class Frame:
    """A stretch of sound that ends at `end`. All times are on the scope's clock.

    `trace` has the rows of `Detection.trace`; `speech` includes an utterance still under way.
    """

    audio: Audio
    end: float
    trace: Floats
    speech: tuple[Span, ...]
    measure: str

    @property
    def start(self) -> float:
        return self.end - self.audio.duration


class Scope:
    """One thread writes and any may read. Its clock counts the seconds of sound that it was given."""

    def __init__(self) -> None:
        self.clock = 0.0
        self.speaking_since: float | None = None
        self._lock = threading.Lock()
        self._blocks: deque[Audio] = deque()
        self._kept_s = 0.0
        self._trace: deque[Floats] = deque()
        self._speech: deque[Span] = deque(maxlen=40)
        self._rule: EndpointRule | None = None

    def add(self, block: Audio) -> None:
        with self._lock:
            if self._blocks and block.rate != self._blocks[-1].rate:
                self._blocks.clear()
                self._kept_s = 0.0
            self._blocks.append(block)
            self.clock += block.duration
            self._kept_s += block.duration
            while self._kept_s - self._blocks[0].duration > KEPT_S:
                self._kept_s -= self._blocks.popleft().duration

    def annotate(self, rule: EndpointRule, trace: Floats, speech: list[Span]) -> None:
        """Add to the trace, ignoring what it already covers, and to the stretches of speech."""
        with self._lock:
            if rule is not self._rule:
                self._rule = rule
                self._trace.clear()
            if self._trace:
                trace = trace[trace[:, 0] > self._trace[-1][-1, 0]]
            if len(trace):
                self._trace.append(trace)
            while self._trace and self._trace[0][-1, 0] < self.clock - KEPT_S:
                self._trace.popleft()
            self._speech += speech

    def latest(self, seconds: float) -> Frame | None:
        """Up to the last `seconds`; None before any sound has come."""
        with self._lock:
            if not self._blocks:
                return None
            rate, end, measure = self._blocks[-1].rate, self.clock, self._rule.measure if self._rule else ""
            parts, missing = [], round(seconds * rate)
            for block in reversed(self._blocks):
                parts.append(block.samples[max(0, len(block.samples) - missing) :])
                if (missing := missing - len(parts[-1])) <= 0:
                    break
            rows = [rows for rows in self._trace if rows[-1, 0] > end - seconds]
            speech = [span for span in self._speech if span.end > end - seconds]
            if (since := self.speaking_since) is not None:
                speech.append(Span(since, end))
        trace = np.concatenate(rows) if rows else np.empty((0, 4))
        return Frame(Audio(np.concatenate(parts[::-1]), rate), end, trace, tuple(speech), measure)
