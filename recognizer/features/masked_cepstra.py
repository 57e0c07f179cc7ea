"""Cepstra, with each template masked by the background of the utterance that it meets."""

from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.features.front_end import Features, FrontEnd
from recognizer.utterance import Utterance


@dataclass(frozen=True)
class MaskedCepstra(FrontEnd):
    def extract(self, utterance: Utterance) -> Features:
        frames = dsp.frames(dsp.at_least(utterance.speech.samples, 400), 400, 160)
        power = dsp.power_spectrum(frames * dsp.periodic_hann(400)) @ dsp.triangular_bands(
            32, 512, 16000, low_hz=100, high_hz=3800
        )
        cepstra = dsp.cepstra(np.log(power / (power.mean() + 1e-20) + 1e-3), 18)[:, 1:] * dsp.power_lifter(18)
        cepstra = dsp.mean_normalised(cepstra, share=0.5)
        return Features(
            np.hstack([cepstra, 3 * dsp.deltas(cepstra)]),
            dsp.frame_times(len(frames), 400, 160, 16000, start=utterance.start),
        )
