"""Clicks and pops: sounds too short for a word, with quiet on both sides, which a consonant in talk lacks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.endpoints.frames import RATE
from recognizer.endpoints.rule import Detection, Detector

LONGEST_BURST_S = 0.08
FRAME = 80  # samples: 5 ms
SILENT_DB = -100.0
# In frames from a burst's peak: how far the quiet must reach, and where it must have begun.
BEFORE, AFTER = 70, 30
RISE, FALL = 14, 22


@dataclass(frozen=True)
class BurstRule:
    core_db: float = 12.0  # under its peak: the burst itself, without its echo
    quiet_db: float = 15.0
    alone_db: float = 20.0  # in a recording, where a softer word would matter more than the click

    rate = RATE
    measure = "Level"

    def detector(self) -> BurstDetector:
        return BurstDetector(self)

    def locate(self, audio: Audio) -> Span | None:
        """The loudest burst, if the recording holds nothing but bursts."""
        samples = audio.resampled(RATE).samples
        levels = _levels(dsp.frames(dsp.at_least(samples, 3 * FRAME), 3 * FRAME, FRAME))
        detector, peaks = self.detector(), {}
        for start, end in detector.push(samples).spans + detector.finish().spans:  # type: ignore[misc]
            first, stop = (max(0, round(each * RATE / FRAME) - 1) for each in (start, end))
            peaks[Span(start, min(end, audio.duration))] = levels[first : stop + 1].max()
            levels[max(0, first - RISE) : stop + FALL] = SILENT_DB
        loudest = max(peaks, key=peaks.__getitem__, default=None)
        return loudest if loudest and levels.max() < peaks[loudest] - self.alone_db else None


class BurstDetector(Detector):
    speaking_since = None

    def __init__(self, rule: BurstRule) -> None:
        self._rule = rule
        self._framer = dsp.Framer(3 * FRAME, FRAME)
        self._levels: Floats = np.full(BEFORE, SILENT_DB)  # all after these are yet to be judged
        self._judged = 0

    @property
    def busy(self) -> bool:
        return bool((self._levels[BEFORE:] > self._levels[BEFORE - RISE : -RISE] + self._rule.quiet_db).any())

    def push(self, samples: Floats) -> Detection:
        return self._judge(_levels(self._framer.push(samples)))

    def finish(self) -> Detection:
        return self._judge(np.full(AFTER, SILENT_DB))

    def _judge(self, fresh: Floats) -> Detection:
        levels, spans = np.concatenate([self._levels, fresh]), []
        ready = np.arange(BEFORE, len(levels) - AFTER)
        edges = np.maximum(levels[ready - RISE], levels[ready + FALL])
        for peak in ready[levels[ready] > edges + self._rule.quiet_db].tolist():
            around = levels[peak - BEFORE : peak + AFTER + 1]
            if span := self._burst(around, self._judged + peak - 2 * BEFORE):
                spans.append(span)
                around[BEFORE - RISE : BEFORE + FALL] = around[BEFORE - RISE]  # another may follow closely
        self._levels, self._judged = levels[len(ready) :], self._judged + len(ready)
        return Detection(tuple(spans))

    def _burst(self, around: Floats, origin: int) -> Span | None:
        peak_db = around[BEFORE]
        beside = max(around[: BEFORE - RISE].max(), around[BEFORE + FALL :].max())
        if around.max() > peak_db or beside > peak_db - self._rule.quiet_db:
            return None
        first, last = origin + 1 + np.flatnonzero(around > peak_db - self._rule.core_db)[[0, -1]]
        start, end = float(first * FRAME / RATE), float((last + 1) * FRAME / RATE)
        return Span(start, end) if end - start < LONGEST_BURST_S - 0.001 else None


def _levels(frames: Floats) -> Floats:
    """Each frame's middle 5 ms, smoothed by those beside it."""
    powers = frames.reshape(-1, 3, FRAME).var(axis=2) @ [0.25, 0.5, 0.25]
    return dsp.decibels(powers, floor_db=SILENT_DB)
