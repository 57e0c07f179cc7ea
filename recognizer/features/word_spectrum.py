"""The spectrum of a word and of the background around it, which two streams share."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.bounds import FRAME_S, GATED, RATE, SHIFT, WINDOW, filterbank, spectra
from recognizer.endpoints.rule import MARGIN_AFTER_S, MARGIN_BEFORE_S

LEAST_FRAMES = 8
# Noise hides a word's soft edges from the endpoint rule, so the noisier, the more is kept around it.
SIGNAL_TO_NOISE_DB, MARGIN_S = (15, 35), (MARGIN_AFTER_S, 0.05)


@dataclass(frozen=True, eq=False)
class WordSpectrum:
    power: Floats  # (frames, bins), every 10 ms
    times: Floats
    background: Floats  # (bins,); zeros if the recording has no margins
    signal_to_noise_db: float


@lru_cache(maxsize=2)
def word_spectrum(utterance: Utterance) -> WordSpectrum:
    origin = max(0.0, utterance.start - MARGIN_BEFORE_S)
    samples = utterance.audio.between(origin, utterance.end + MARGIN_AFTER_S).samples
    samples = dsp.at_least(samples, WINDOW + LEAST_FRAMES * SHIFT)
    power = spectra(samples)
    times = dsp.frame_times(len(power), WINDOW, SHIFT, RATE, start=origin)
    levels = power @ filterbank().sum(axis=1)

    outside = np.flatnonzero((times < utterance.start - 0.02) | (times > utterance.end + 0.08))
    outside = outside[levels[outside] > levels.max() * GATED]
    background = np.zeros(power.shape[1], np.float32)
    if len(outside) >= LEAST_FRAMES:  # the loudest fifth may be clicks or the word's own edges
        background = power[outside[np.argsort(levels[outside])[: len(outside) * 4 // 5]]].mean(axis=0)
    peak = np.sort(levels)[-LEAST_FRAMES:].mean() + 1e-20
    ratio_db = float(10 * np.log10(peak / (background @ filterbank().sum(axis=1) + peak * 1e-6)))

    margin = np.interp(ratio_db, SIGNAL_TO_NOISE_DB, MARGIN_S)
    first = max(0, min(round((utterance.start - margin - origin) / FRAME_S), len(power) - LEAST_FRAMES))
    kept = slice(first, max(int(np.searchsorted(times, utterance.end + margin)), first + LEAST_FRAMES))
    return WordSpectrum(power[kept], times[kept], background, ratio_db)
