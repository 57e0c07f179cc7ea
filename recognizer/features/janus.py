"""JANUS's front end (Suhm, 1992): 16 log bands every 10 ms, normalised to [0, 1], block by block.

Each stage here takes blocks as they arrive, and gives the same frames however they are cut.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.peak_to_peak import RATE, SHIFT, WINDOW
from recognizer.features.front_end import Batch, Features, FrontEnd

EDGES = (0, 2, 6, 10, 14, 18, 22, 26, 30, 35, 41, 48, 57, 68, 81, 97, 116)  # in bins of 62.5 Hz
BANDS = len(EDGES) - 1
PAIR = WINDOW + SHIFT  # the samples under two neighbouring windows
FLOOR = 1e-6  # a band's power in noise of about two 16-bit steps

Scaling = Literal["sequential", "parallel", "adaptive"]


class BandAnalyser:
    """Samples at 16 kHz -> (frames, 16) logarithms of band power."""

    def __init__(self) -> None:
        self._pairs = dsp.Framer(PAIR, 2 * SHIFT)

    def push(self, samples: Floats) -> Floats:
        windows = dsp.frames(self._pairs.push(samples), WINDOW, SHIFT) * dsp.hamming(WINDOW)
        power = dsp.hartley_power(windows) @ dsp.rectangular_bands(EDGES, WINDOW)
        return dsp.floored_log(power, FLOOR).mean(axis=1)


def sequential(bands: Floats) -> Floats:
    """Normalised by the whole utterance's range, which is known only at its end."""
    return dsp.range_normalised(bands, bands.min(), bands.max())


class AdaptiveScaler:
    """Normalises each frame by the range of `ahead` frames, itself and the next; it lags by that many."""

    def __init__(self, ahead: int) -> None:
        self._ahead = ahead
        self._waiting: Floats = np.empty((0, BANDS), np.float32)

    def push(self, bands: Floats) -> Floats:
        waiting = np.concatenate([self._waiting, bands])
        low = dsp.frames(waiting.min(axis=1), self._ahead, 1).min(axis=1, keepdims=True)
        high = dsp.frames(waiting.max(axis=1), self._ahead, 1).max(axis=1, keepdims=True)
        # The last frame that could be normalised is held back, so that `finish` has a full range.
        ready = max(0, len(low) - 1)
        self._waiting = waiting[ready:]
        return dsp.range_normalised(waiting[:ready], low[:ready], high[:ready])

    def finish(self) -> Floats:
        """The last frames, which share the last range."""
        rest, self._waiting = self._waiting, self._waiting[:0]
        return sequential(rest) if len(rest) else rest


class ParallelScaler:
    """Normalises blocks at once, by a range learned from earlier utterances.

    The range is the mean of `lessons` utterances' ranges. It is learned again when one ends more
    than `tolerance` of the range away from it, as after a change of microphone or level.
    """

    def __init__(self, lessons: int = 3, tolerance: float = 0.25) -> None:
        self._lessons, self._tolerance = lessons, tolerance
        self._ranges: list[tuple[float, float]] = []
        self._low = self._high = 0.0

    def push(self, bands: Floats) -> Floats:
        """A block, by the range as it stands."""
        return dsp.range_normalised(bands, self._low, self._high)

    def finish(self, bands: Floats) -> Floats:
        """The whole utterance: as `push` gave it if the range fits, else by the range that it teaches."""
        low, high = float(bands.min()), float(bands.max())
        misfit = max(abs(low - self._low), abs(high - self._high))
        if misfit > self._tolerance * (self._high - self._low):
            self._ranges.clear()
        if len(self._ranges) < self._lessons:
            self._ranges.append((low, high))
            self._low, self._high = np.mean(self._ranges, axis=0).tolist()
        return self.push(bands)


@dataclass(frozen=True)
class JanusBands(FrontEnd):
    """With parallel scaling the features are the plain logarithms, and are scaled when compared."""

    scaling: Scaling = "sequential"
    ahead: int = 50  # frames, for adaptive scaling

    def extract(self, utterance: Utterance) -> Features:
        bands = BandAnalyser().push(dsp.at_least(utterance.speech.samples, PAIR))
        if self.scaling == "sequential":
            bands = sequential(bands)
        elif self.scaling == "adaptive":
            scaler = AdaptiveScaler(self.ahead)
            bands = np.concatenate([scaler.push(bands), scaler.finish()])
        return Features(bands, dsp.frame_times(len(bands), PAIR, 2 * SHIFT, RATE, start=utterance.start))

    @property
    def compares_alone(self) -> bool:
        return self.scaling != "parallel"

    def compared(
        self, heard: Features, templates: Sequence[Features], utterance: Utterance | None
    ) -> tuple[Features, Batch]:
        if self.compares_alone:
            return super().compared(heard, templates, utterance)
        scaler = ParallelScaler()  # it meets the takes in order, and then what was heard
        takes = [replace(template, vectors=scaler.finish(template.vectors)) for template in templates]
        return replace(heard, vectors=scaler.finish(heard.vectors)), Batch.of(takes)
