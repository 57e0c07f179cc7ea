"""How far a word stands above the noise around it, for an engine that has no network to say."""

import numpy as np

from recognizer import dsp
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.bounds import GATED, filterbank
from recognizer.endpoints.frames import RATE, SHIFT, WINDOW, spectra
from recognizer.endpoints.rule import MARGIN_AFTER_S, MARGIN_BEFORE_S

LEAST_FRAMES = 8


def signal_to_noise_db(utterance: Utterance) -> float:
    origin = max(0.0, utterance.start - MARGIN_BEFORE_S)
    samples = utterance.resampled(RATE).audio.between(origin, utterance.end + MARGIN_AFTER_S).samples
    levels = spectra(dsp.at_least(samples, WINDOW + LEAST_FRAMES * SHIFT)) @ filterbank().sum(axis=1)
    times = dsp.frame_times(len(levels), WINDOW, SHIFT, RATE, start=origin)
    outside = levels[(times < utterance.start - 0.02) | (times > utterance.end + 0.08)]
    outside = np.sort(outside[outside > levels.max() * GATED])
    # The loudest fifth may be clicks or the word's own edges.
    noise = outside[: len(outside) * 4 // 5].mean() if len(outside) >= LEAST_FRAMES else 0.0
    peak = np.sort(levels)[-LEAST_FRAMES:].mean() + 1e-20
    return float(10 * np.log10(peak / (noise + peak * 1e-6)))
