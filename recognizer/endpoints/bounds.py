"""Where a word begins and ends, from how its spectrum stands above the background's."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from recognizer import dsp
from recognizer.arrays import Flags, Floats
from recognizer.audio import Span
from recognizer.dsp.framing import constant
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S

RATE = 16000
WINDOW, SHIFT, FFT = 400, 160, 512
FRAME_S = SHIFT / RATE
BANDS = 24
SILENT = 1e-12  # a band's power in digital silence: far under the rounding noise of 16 bits


def spectra(frames: Floats) -> Floats:
    """Power spectra. The window's low side lobes keep an offset and mains hum out of the bands."""
    return dsp.power_spectrum(frames * dsp.periodic_hann(WINDOW), FFT)


def filterbank() -> Floats:
    return dsp.triangular_bands(BANDS, FFT, RATE, low_hz=120, high_hz=7000)


def background(power: Floats) -> Floats:
    """The mean of the quietest frames of `power`, (frames, bands). A gate's zeros say nothing of it."""
    loudness = np.log(power + SILENT).mean(axis=1)
    sounding = np.flatnonzero(power.max(axis=1) > power.max() * 1e-10)
    quietest = sounding[np.argsort(loudness[sounding])[: max(1, round(0.3 * len(sounding)))]]
    return power[quietest].mean(axis=0) + SILENT if len(sounding) else np.full(power.shape[1], SILENT)


@dataclass(frozen=True)
class Bounds:
    """A word is a loud core, with the softer sounds close around it."""

    audible_db: float = 4.0  # above the background
    range_db: float = 35.0  # under the peak; what is softer is breath or echo
    core_db: float = 14.0  # under the peak; a sound this loud is a syllable
    shortest_core_s: float = 0.07  # a click is shorter
    closure_s: float = 0.18  # the silence before a stop's release

    def find(self, samples: Floats, pause_s: float, after_s: float = 0.0) -> Span | None:
        """The loudest word or phrase after `after_s`, across pauses of up to `pause_s`."""
        if len(samples) < WINDOW + self.shortest_core_s * RATE:
            return None
        power = spectra(dsp.frames(samples - samples.mean(), WINDOW, SHIFT)) @ filterbank()
        noise = background(power)
        excess = np.maximum(power - 1.5 * noise, 0)
        excess[: max(0, round(after_s / FRAME_S))] = 0
        voice = _median(dsp.decibels(excess @ _voice_weights()), 9)
        contrast = _median(dsp.decibels((power / (noise + 1e-7 * power.max())).mean(axis=1)), 3)
        level = dsp.decibels(excess.sum(axis=1))
        peak = int(voice.argmax())
        if contrast[max(0, peak - 5) : peak + 6].max() < self.audible_db + 1 or voice[peak] < -100:
            return None
        audible = (contrast > self.audible_db) & (level > voice[peak] - self.range_db)
        audible[peak] = True
        runs = _runs(audible)
        cores = [
            (start, stop)
            for start, stop in runs
            if np.count_nonzero(voice[start:stop] > voice[peak] - self.core_db) * FRAME_S
            >= self.shortest_core_s
        ]
        if not cores:
            return None
        word = max(cores, key=lambda run: voice[run[0] : run[1]].max())
        word = _grown(word, cores, pause_s)
        word = _grown(word, [(start, stop) for start, stop in runs if stop - start > 2], self.closure_s)
        sounding = np.flatnonzero(power.max(axis=1) > power.max() * 1e-10)
        start, stop = word
        # With no margins, the "background" was the word's own softest sounds: give them back.
        if len(sounding) - (stop - start) < 22:
            start, stop = sounding[0], sounding[-1] + 1
        return Span(float(start * FRAME_S), float(((stop - 1) * SHIFT + WINDOW) / RATE))


@cache
def _voice_weights() -> Floats:
    """A voice is strongest under 2 kHz, and clatter above it."""
    centres_hz = filterbank().argmax(axis=0) * RATE / FFT
    return constant(0.03 + 1 / (1 + (centres_hz / 2000) ** 4))


def _median(values: Floats, width: int) -> Floats:
    index = (np.arange(len(values))[:, None] + np.arange(width) - width // 2).clip(0, len(values) - 1)
    return np.sort(values[index], axis=1)[:, width // 2]


def _runs(flags: Flags) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _grown(word: tuple[int, int], runs: list[tuple[int, int]], gap_s: float) -> tuple[int, int]:
    """`word` with the runs that can be reached from it across gaps of up to `gap_s`."""
    start, stop = word
    gap, longest = gap_s / FRAME_S, LONGEST_UTTERANCE_S / FRAME_S - 3
    for first, last in runs:
        if 0 <= first - stop <= gap and last - start <= longest:
            stop = last
    for first, last in reversed(runs):
        if 0 <= start - last <= gap and stop - first <= longest:
            start = first
    return start, min(stop, start + int(longest))
