"""The voice's pitch, which tells Mandarin's words apart and which no stream sees."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.dsp.framing import constant
from recognizer.endpoints.frames import RATE
from recognizer.features.embedding import Embedding
from recognizer.features.front_end import Features

WINDOW, FFT = 640, 1024
LAGS = np.arange(RATE // 500, RATE // 62)
HARMONICS_HZ = (50, 90, 1000, 1800)  # the band that is listened to, with soft edges
VOICED = (0.4, 0.65)  # correlations at which a frame begins to count, and counts in full
FOR_SHORT_LAGS, FOR_THE_USUAL = 0.09, 0.25  # for each octave: twice the period correlates nearly as well


@dataclass(frozen=True)
class Pitch(Embedding):
    """Semitones on the embedding's frames. A frame with no voicing, as in a whisper, weighs nothing."""

    def extract(self, utterance: Utterance) -> Features:
        frames, samples = super().extract(utterance), utterance.audio.samples
        places = np.rint(frames.times * RATE).astype(int)[:, None] + np.arange(WINDOW) - WINDOW // 2
        windows = samples.take(places, mode="clip")
        semitones, strengths = pitches(windows, frames.frame_weights)
        weights = frames.frame_weights / 2 * np.interp(strengths, VOICED, (0, 1))
        return Features(semitones[:, None].astype(np.float32), frames.times, weights.astype(np.float32))


def pitches(windows: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Semitones above 100 Hz, and how periodic each window is, by autocorrelation (Boersma 1993)."""
    tapered = (windows - windows.mean(axis=1, keepdims=True)) * dsp.periodic_hann(WINDOW)
    band = np.interp(np.fft.rfftfreq(FFT, 1 / RATE), HARMONICS_HZ, (0, 1, 1, 0))
    # Magnitudes, not powers, or one formant would pass for the pitch.
    correlations = np.fft.irfft(dsp.magnitude_spectrum(tapered, FFT) ** 1.3 * band)
    correlations = correlations[:, LAGS] / (correlations[:, :1] + 1e-20) / _window_correlation()
    octaves, rows = np.log2(RATE / LAGS / 100), np.arange(len(windows))
    scores = np.minimum(correlations, 0.95) + FOR_SHORT_LAGS * octaves
    best = scores.argmax(axis=1)
    votes = weights * np.maximum(correlations[rows, best] - VOICED[0], 1e-6)
    usual = weighted_median(octaves[best], votes)
    best = (scores - FOR_THE_USUAL * np.maximum(np.abs(octaves - usual) - 0.3, 0)).argmax(axis=1)
    return 12 * octaves[best], correlations[rows, best]


def rise(pitch: Features) -> float:
    """Semitones from the start of the voicing to its end."""
    semitones, weights = pitch.vectors[:, 0], pitch.frame_weights + 1e-6
    along = (weights.cumsum() - weights / 2) / weights.sum()
    ends = weights * np.exp(-0.5 * np.square((along - np.array([[0.125], [0.875]])) / 0.14))
    start, end = ends @ np.clip(semitones - weighted_median(semitones, weights), -7, 7) / ends.sum(axis=1)
    return float(end - start) * min(1.0, float(weights.sum()) / 2)


def weighted_median(values: Floats, weights: Floats) -> float:
    return float(values[(np.abs(values[:, None] - values) @ weights).argmin()])


@cache
def _window_correlation() -> Floats:
    correlation = np.fft.irfft(dsp.magnitude_spectrum(dsp.periodic_hann(WINDOW), FFT) ** 1.3)
    return constant(correlation[LAGS] / correlation[0])
