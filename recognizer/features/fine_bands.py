"""The shape of a short sound's spectrum every 4 ms: a whole click would fit in one of a word's frames."""

from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.frames import RATE
from recognizer.features.front_end import Features, FrontEnd

WINDOW, SHIFT, FFT = 160, 64, 256
MARGIN_S = 0.012


@dataclass(frozen=True)
class FineBands(FrontEnd):
    """Cepstra, scaled so that the Euclidean distance is the spectra's RMS difference in decibels."""

    bands: int = 20
    kept: int = 8
    depth_db: float = 22.0  # under the loudest frame's mean band, all is alike: the room may be heard there

    def extract(self, utterance: Utterance) -> Features:
        start = max(0.0, utterance.start - MARGIN_S)
        samples = dsp.at_least(utterance.audio.between(start, utterance.end + MARGIN_S).samples, WINDOW)
        frames = dsp.frames(samples - samples.mean(), WINDOW, SHIFT) * dsp.periodic_hann(WINDOW)
        bank = dsp.triangular_bands(self.bands, FFT, RATE, low_hz=100, high_hz=7400)
        power = dsp.power_spectrum(frames, FFT) @ bank + 1e-20
        power /= power.mean(axis=1).max()
        basis = dsp.dct_matrix(self.bands, self.kept)
        basis = basis / np.linalg.norm(basis, axis=0) / np.sqrt(self.bands)
        vectors = dsp.decibels(power + 10 ** (-self.depth_db / 10)) @ basis
        times = dsp.frame_times(len(frames), WINDOW, SHIFT, RATE, start=start)
        return Features(vectors.astype(np.float32), times, np.sqrt(power.mean(axis=1), dtype=np.float32))
