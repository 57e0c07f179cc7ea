"""Clicks and pops: sounds too short for a word, with quiet on both sides, which a consonant in talk lacks."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.frames import RATE
from recognizer.endpoints.rule import Detection, Detector

LONGEST_BURST_S = 0.08
# Breaths are heard from about 55 ms up. Takes divide half-way, so that later sounds may vary either way.
LONGEST_TAKEN_S = 0.067
SHORTEST_VOWEL_S = 0.047  # that of "six", said briskly, is a burst too
SHORTEST_WORD_S = 0.24  # of the words with such a vowel
FRAME = 80  # samples
FRAME_S = FRAME / RATE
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
    measure = "Level/surroundings"

    def detector(self) -> BurstDetector:
        return BurstDetector(self)

    def locate(self, audio: Audio) -> Span | None:
        """The loudest burst, if the recording holds nothing but bursts."""
        samples = audio.resampled(RATE).samples
        levels, detector, peaks = fine_levels(samples), self.detector(), {}
        for start, end in detector.push(samples).spans + detector.finish().spans:  # type: ignore[misc]
            first, stop = (max(0, round(each / FRAME_S) - 1) for each in (start, end))
            peaks[Span(start, min(end, audio.duration))] = levels[first : stop + 1].max()
            levels[max(0, first - RISE) : stop + FALL] = SILENT_DB
        loudest = max(peaks, key=peaks.__getitem__, default=None)
        return loudest if loudest and levels.max() < peaks[loudest] - self.alone_db else None

    def isolated(self, burst: Utterance) -> Utterance:
        """With margins that stop short of its neighbours, of which a louder one would be located instead."""
        levels = fine_levels(burst.audio.resampled(RATE).samples)
        first, stop = (max(0, round(each / FRAME_S) - 1) for each in (burst.start, burst.end))
        peak = first + int(levels[first : stop + 1].argmax())
        loud = np.flatnonzero(levels[: max(0, peak - RISE)] > levels[peak] - self.alone_db)
        start = max(0, min(int(loud[-1]) + FALL, first - RISE)) * FRAME_S if len(loud) else 0.0
        audio = burst.audio.between(start, (peak + AFTER) * FRAME_S)
        return Utterance(
            audio, burst.start - start, min(burst.end - start, audio.duration), burst.offset + start
        )


def is_short(seconds: float) -> bool:
    return seconds < LONGEST_BURST_S


def account_for(word: Span, bursts: Sequence[Span]) -> bool:
    """Whether what passed for a word is only these bursts and their echoes."""
    lengths = [each.end - each.start for each in bursts if word.start < each.end and each.start < word.end]
    brief = word.end - word.start < SHORTEST_WORD_S
    return bool(lengths) and max(lengths) < (LONGEST_TAKEN_S if brief else SHORTEST_VOWEL_S)


class BurstDetector(Detector):
    speaking_since = None

    def __init__(self, rule: BurstRule) -> None:
        self._rule = rule
        self._framer = dsp.Framer(3 * FRAME, FRAME)
        self._levels: Floats = np.full(BEFORE, SILENT_DB)  # all after these are yet to be judged
        self._judged = 0
        self._peaks: deque[int] = deque(maxlen=BEFORE // AFTER + 1)  # of the latest bursts, in frames

    @property
    def busy(self) -> bool:
        return bool((self._levels[BEFORE:] > self._levels[BEFORE - RISE : -RISE] + self._rule.quiet_db).any())

    def push(self, samples: Floats) -> Detection:
        return self._judge(_levels(self._framer.push(samples)))

    def finish(self) -> Detection:
        return self._judge(np.full(AFTER, SILENT_DB))

    def _judge(self, fresh: Floats) -> Detection:
        levels, spans = np.concatenate([self._levels, fresh]), []
        ready, origin = np.arange(BEFORE, len(levels) - AFTER), self._judged - BEFORE
        here, before, after = (levels[ready + step] for step in (0, -RISE, FALL))
        is_peak = (here >= levels[ready - 1]) & (here >= levels[ready + 1])
        for peak in ready[is_peak & (here > after + self._rule.quiet_db)].tolist():
            if span := self._burst(levels[peak - BEFORE : peak + AFTER + 1].copy(), origin + peak - BEFORE):
                spans.append(span)
                self._peaks.append(origin + peak)
        self._levels, self._judged = levels[len(ready) :], self._judged + len(ready)
        times, needed_db = (origin + ready + 1.5) * FRAME_S, np.full(len(ready), self._rule.quiet_db)
        ratios = 10 ** (np.array([here - np.maximum(before, after), needed_db, needed_db]) / 20)
        return Detection(tuple(spans), np.column_stack([times, *ratios]))

    def _burst(self, around: Floats, origin: int) -> Span | None:
        for earlier in (each - origin for each in self._peaks):
            if earlier + AFTER > BEFORE:
                return None  # its tail
            around[max(0, earlier - RISE) : max(0, earlier + FALL)] = SILENT_DB  # one may follow another
        peak_db = around[BEFORE]
        beside = max(around[: BEFORE - RISE].max(), around[BEFORE + FALL :].max())
        if around.max() > peak_db or beside > peak_db - self._rule.quiet_db:
            return None
        first, last = origin + 1 + np.flatnonzero(around > peak_db - self._rule.core_db)[[0, -1]]
        start, end = float(first * FRAME / RATE), float((last + 1) * FRAME / RATE)
        return Span(start, end) if end - start < LONGEST_BURST_S - 0.001 else None


def fine_levels(samples: Floats) -> Floats:
    """In decibels, every 5 ms, from samples at RATE."""
    return _levels(dsp.frames(dsp.at_least(samples, 3 * FRAME), 3 * FRAME, FRAME))


def _levels(frames: Floats) -> Floats:
    """Each frame's middle 5 ms, smoothed by those beside it."""
    powers = frames.reshape(-1, 3, FRAME).var(axis=2) @ [0.25, 0.5, 0.25]
    return dsp.decibels(powers, floor_db=SILENT_DB)
