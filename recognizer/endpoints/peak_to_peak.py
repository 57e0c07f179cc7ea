"""JANUS's endpoints: the first and last rise of the normalised peak-to-peak amplitude."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import deque
from dataclasses import dataclass
from typing import Literal

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.endpoints.gate import Gate
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S, Detection, Detector

Threshold = Literal["fine", "coarse"]
RISES: dict[Threshold, float] = {"fine": 0.1, "coarse": 0.2}  # as shares of the amplitude's range
STEEPEST_RISE = 0.3  # that a background may ask for: in a recording with no margins, it is the word itself

RATE, WINDOW, SHIFT = 16000, 256, 80
SHIFT_S = SHIFT / RATE
# The rest count windows, 5 ms apart.
RISE, FALL = 20, 26
OPENING, PAUSE = 10, 70
LONGEST = int(LONGEST_UTTERANCE_S / SHIFT_S) - RISE - FALL - 4

QUIETEST = 1e-4  # the floor under digital silence
OPENS, HOLDS = 2.5, 2.0  # times the floor


@dataclass(frozen=True)
class PeakToPeakRule:
    """A fine threshold keeps more of a word's soft edges; a coarse one is harder to fool."""

    threshold: Threshold = "fine"
    lasting: int = 8  # windows for which a rise must hold: a click is in no more than four

    rate = RATE
    measure = "Peak-to-peak amplitude"

    def detector(self) -> PeakToPeakDetector:
        return PeakToPeakDetector(self)

    def locate(self, audio: Audio) -> Span | None:
        amplitudes = np.ptp(dsp.frames(audio.resampled(RATE).samples, WINDOW, SHIFT), axis=-1)
        # Normalising would stretch steady noise into rises of any size.
        if len(amplitudes) < OPENING or amplitudes.max() <= OPENS * max(amplitudes.min(), QUIETEST):
            return None
        return self.bounds(amplitudes, floor=_floor(sorted(amplitudes.tolist())))

    def bounds(self, amplitudes: Floats, first_window: int = 0, *, floor: float = 0.0) -> Span:
        """From the first rise across 100 ms to the last fall across 130 ms.

        Noise wavers by about its own amplitude, `floor`, so a smaller rise than that is not speech.
        """
        levels = dsp.range_normalised(amplitudes, amplitudes.min(), amplitudes.max())
        wavering = floor / max(float(np.ptp(amplitudes)), QUIETEST)
        rise = max(RISES[self.threshold], min(wavering, STEEPEST_RISE))
        first = first_window + self._first_rise(levels, RISE, rise)
        last = first_window + len(levels) - 1 - self._first_rise(levels[::-1], FALL, rise)
        return Span(first * SHIFT_S, last * SHIFT_S + WINDOW / RATE)

    def _first_rise(self, levels: Floats, across: int, rise: float) -> int:
        rises = levels - np.pad(levels, (across, 0))[: len(levels)]  # silence is assumed before the recording
        held = dsp.frames(rises, self.lasting, 1).min(axis=-1) > rise
        return max(0, int(np.argmax(held if held.any() else rises > rise)) - across)


def _floor(ranked: list[float]) -> float:
    """The level that a fifth of the windows stay under."""
    return max(ranked[len(ranked) // 5], QUIETEST)


class PeakToPeakDetector(Detector):
    """The rule needs a recording to normalise, so a gate over the noise floor first cuts one out."""

    def __init__(self, rule: PeakToPeakRule) -> None:
        self._rule = rule
        self._framer = dsp.Framer(WINDOW, SHIFT)
        self._gate = Gate(OPENING, PAUSE, LONGEST)
        self._recent: deque[float] = deque(maxlen=RISE + LONGEST)
        self._ranked: list[float] = []  # the same amplitudes, smallest first
        self._free_from = 0  # the first window that no earlier utterance covers

    @property
    def speaking_since(self) -> float | None:
        return None if self._gate.open_since is None else self._gate.open_since * SHIFT_S

    def push(self, samples: Floats) -> Detection:
        spans, rows = [], []
        for amplitude in np.ptp(self._framer.push(samples), axis=-1).tolist():
            floor = self._floor_with(amplitude)
            rows.append((self._gate.position * SHIFT_S, amplitude, OPENS * floor, HOLDS * floor))
            spans += self._bounded(self._gate.step(amplitude > OPENS * floor, amplitude > HOLDS * floor))
        return Detection(tuple(spans), np.reshape(rows, (-1, 4)))

    def finish(self) -> Detection:
        return Detection(tuple(self._bounded(self._gate.close())))

    def _floor_with(self, amplitude: float) -> float:
        """Of the last four seconds."""
        if len(self._recent) == self._recent.maxlen:
            del self._ranked[bisect_left(self._ranked, self._recent[0])]
        self._recent.append(amplitude)
        insort(self._ranked, amplitude)
        return _floor(self._ranked)

    def _bounded(self, windows: tuple[int, int] | None) -> list[Span]:
        if windows is None:
            return []
        first, after_last = max(windows[0] - RISE, self._free_from), windows[1] + FALL
        oldest = self._gate.position - len(self._recent)
        self._free_from = min(after_last, self._gate.position) + WINDOW // SHIFT
        amplitudes = np.array(self._recent)[first - oldest : after_last - oldest]
        return [self._rule.bounds(amplitudes, first, floor=_floor(self._ranked))]
