"""V/C and the spectrum of a stream, 40 ms at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.endpoints.bounds import BANDS, filterbank
from recognizer.endpoints.frames import FFT, FRAME_S, SHIFT, WINDOW, windowed
from recognizer.endpoints.noise_floor import Floor, whitened_ratios
from recognizer.endpoints.steady_noise import Change, SteadyNoise

GROUP = 4  # frames between two looks at the floor; fixed, so that the caller's blocks cannot matter
GROUP_S = GROUP * FRAME_S
MOST_GROUPS = 64  # analysed at once
PRIMING = 12  # groups heard before any is judged, in case the input opens with speech
FLOOR_GROUPS = 100  # 4 s, so that a phrase of 3 s cannot lift the floor


class Group(NamedTuple):
    spectra: Floats  # (GROUP, bins)
    power: Floats  # (GROUP, BANDS)
    ratios: list[float]  # each frame's V/C
    usual: float  # the background's own V/C
    change: Change  # in the background


class Meter:
    def __init__(self) -> None:
        self._framer = dsp.Framer(WINDOW + (GROUP - 1) * SHIFT, GROUP * SHIFT)
        self._noise = Floor(FLOOR_GROUPS, BANDS, 0.2)
        self._steady = SteadyNoise()
        self._usual_ratio = Floor(FLOOR_GROUPS, 1, 0.2)
        self._waiting: Floats = np.empty((0, self._framer.size), np.float32)
        self._primed = False

    def push(self, samples: Floats) -> list[Group]:
        waiting, groups = np.concatenate([self._waiting, self._framer.push(samples)]), list[Group]()
        while len(waiting) >= (1 if self._primed else PRIMING):
            count = MOST_GROUPS if self._primed else PRIMING
            groups += self._measured(waiting[:count])
            waiting = waiting[count:]
        self._waiting = waiting
        return groups

    def finish(self) -> list[Group]:
        return list(self._measured(self._waiting)) if len(self._waiting) else []

    def _measured(self, sounds: Floats) -> Iterator[Group]:
        priming, self._primed = not self._primed, True
        transforms = dsp.fourier(windowed(dsp.frames(sounds, WINDOW, SHIFT)), FFT)
        spectra = np.square(np.abs(transforms))
        powers = spectra @ filterbank()
        means = powers.mean(axis=1)
        floors = self._noise.follow(means, ahead=priming)
        noises, changes = zip(*map(self._steady.follow, means, floors), strict=True)
        ratios = whitened_ratios(transforms, np.array(noises))
        usuals = self._usual_ratio.follow(ratios.mean(axis=1, keepdims=True), ahead=priming)
        usuals = usuals[:, 0].clip(1, 3)  # more would be speech, or a gate
        return map(Group, spectra, powers, ratios.tolist(), usuals.tolist(), changes)
