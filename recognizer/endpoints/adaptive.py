"""Endpoints that need no set-up: V/C, with its quantisation step taken from a tracked noise floor.

The published rule counts steps of an 8-bit converter, so it holds at one microphone level only.
Here each frame is band-limited and divided, band by band, by the noise floor. A step of 1 is then
the size of the noise, whatever its level and colour. V/C says when to look; `Bounds` settles where.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from functools import cache

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.dsp.framing import constant
from recognizer.endpoints.bounds import (
    BANDS,
    FFT,
    FRAME_S,
    RATE,
    SHIFT,
    SILENT,
    WINDOW,
    Bounds,
    filterbank,
)
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S, Detection
from recognizer.endpoints.variation import variation_ratio

GROUP = 4  # frames analysed together; fixed, so that the caller's blocks cannot matter
GROUP_S = GROUP * FRAME_S
PRIMING = 12  # groups heard before any is judged, in case the input opens with speech
FLOOR_GROUPS = 100  # the floor is a low quantile of the last 4 s, so a 3 s phrase cannot lift it
CONTEXT_S = 0.7  # of background before an utterance, for its bounds


@dataclass(frozen=True)
class AdaptiveRule:
    start_ratio: float = 3.0  # V/C at the start, as a multiple of the background's own
    end_ratio: float = 2.2
    fall_db: float = 30.0  # this far under the utterance's peak is a pause, however quiet the room
    shortest_s: float = 0.05
    closing_pause_s: float = 0.28
    phrase_pause_s: float = 0.7  # a recording holds one phrase, so its pauses may be longer
    bounds: Bounds = Bounds()

    rate = RATE
    measure = "V/C"

    def detector(self) -> AdaptiveDetector:
        return AdaptiveDetector(self)

    def locate(self, audio: Audio) -> Span | None:
        span = self.bounds.find(audio.resampled(RATE).samples, self.phrase_pause_s)
        return span and Span(span.start, min(span.end, audio.duration))


class NoiseFloor:
    """Each band's background power, and the V/C that the background alone gives."""

    def __init__(self) -> None:
        self._recent = np.full((FLOOR_GROUPS, BANDS + 1), np.inf, np.float32)
        self._count = 0

    def add(self, power: Floats) -> None:
        self._recent[self._count % FLOOR_GROUPS, :BANDS] = power
        self._count += 1

    def power(self) -> Floats:
        rank = min(self._count, FLOOR_GROUPS) // 5
        return np.partition(self._recent[:, :BANDS], rank, axis=0)[rank] + SILENT


class AdaptiveDetector:
    def __init__(self, rule: AdaptiveRule) -> None:
        self.rule = rule
        self.speaking_since: float | None = None
        self._framer = dsp.Framer(WINDOW + (GROUP - 1) * SHIFT, GROUP * SHIFT)
        self._floor = NoiseFloor()
        self._waiting: list[tuple[Floats, Floats]] = []
        self._heard: deque[Floats] = deque(maxlen=round((LONGEST_UTTERANCE_S + 2 * CONTEXT_S) / GROUP_S))
        self._frames = 0
        self._loud_run = 0
        self._last_loud = self._last_end = 0.0
        self._peak = 0.0

    def push(self, samples: Floats) -> Detection:
        spans: list[Span] = []
        rows: list[tuple[float, ...]] = []
        for group in self._framer.push(samples):
            frames = group[_frame_index()]
            transform = np.fft.rfft(
                (frames - frames.mean(axis=1, keepdims=True)) * dsp.periodic_hann(WINDOW), FFT
            )
            self._floor.add(np.square(np.abs(transform)).mean(axis=0) @ filterbank())
            self._waiting.append((group[: GROUP * SHIFT], transform))
            if self._frames or len(self._waiting) >= PRIMING:
                self._judge_waiting(spans, rows)
        return Detection(tuple(spans), np.reshape(rows, (-1, 4)))

    def finish(self) -> Detection:
        spans: list[Span] = []
        rows: list[tuple[float, ...]] = []
        self._judge_waiting(spans, rows)
        if self.speaking_since is not None:
            spans += self._close(self.speaking_since)
        return Detection(tuple(spans), np.reshape(rows, (-1, 4)))

    def _judge_waiting(self, spans: list[Span], rows: list[tuple[float, ...]]) -> None:
        gain = _whitening() @ self._floor.power() ** -0.5
        for samples, transform in self._waiting:
            self._heard.append(samples.copy())
            whitened = np.fft.irfft(transform * gain)[:, 72:328]
            levels = np.square(np.abs(transform[:, 4:])).sum(axis=1)
            for ratio, level in zip(
                variation_ratio(whitened, 1.0)[:, 0].tolist(), levels.tolist(), strict=True
            ):
                self._frames += 1
                spans += self._step(ratio, level)
                rows.append((self._frames * FRAME_S, ratio, self.rule.start_ratio, self.rule.end_ratio))
        self._waiting.clear()

    def _step(self, ratio: float, level: float) -> list[Span]:
        rule, now = self.rule, self._frames * FRAME_S
        if self.speaking_since is None:
            self._loud_run = self._loud_run + 1 if ratio > rule.start_ratio else 0
            if self._loud_run * FRAME_S >= rule.shortest_s:
                self.speaking_since, self._last_loud, self._peak = now - rule.shortest_s, now, level
            return []
        self._peak = max(self._peak, level)
        if ratio > rule.end_ratio and level > self._peak * 10 ** (-rule.fall_db / 10):
            self._last_loud = now
        if now - self._last_loud >= rule.closing_pause_s or now - self.speaking_since >= LONGEST_UTTERANCE_S:
            return self._close(self.speaking_since)
        return []

    def _close(self, since: float) -> list[Span]:
        self.speaking_since, self._loud_run = None, 0
        heard = np.concatenate(self._heard)
        origin = -(-self._frames // GROUP) * GROUP_S - len(heard) / RATE
        skipped = max(0, round((since - CONTEXT_S - origin) * RATE))
        origin += skipped / RATE
        earliest = max(self._last_end, since - 0.3)
        span = self.rule.bounds.find(heard[skipped:], self.rule.closing_pause_s + 0.1, earliest - origin)
        if span is None:
            return []
        span = Span(max(origin + span.start, self._last_end), origin + span.end)
        self._last_end = span.end
        return [span]


@cache
def _frame_index() -> np.ndarray:
    return np.arange(GROUP)[:, None] * SHIFT + np.arange(WINDOW)


@cache
def _whitening() -> Floats:
    """(bins, bands): spreads each band's gain over its bins, tilted so that V weighs all bands alike."""
    bank = filterbank()
    slope = 2 * np.sin(np.pi * np.arange(len(bank)) / FFT) + 1e-3  # what differencing does to a bin
    return constant(bank * np.sqrt(bank.sum(axis=0)) * (9 / slope)[:, None])
