"""A speech embedding: what a small network makes of each 40 ms, heard in half a second of context.

The network is Google's, trained further by scripts/fit/embedding.py. For each frame it gives a
direction and a weight, which is low for silence, noise and echo.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.bounds import FFT, FRAME_S, RATE
from recognizer.features.front_end import Features, FrontEnd
from recognizer.features.word_spectrum import word_spectrum
from recognizer.shipped.networks import load_network

NETWORK = "embedding.onnx"
FLOOR = 0.03  # of a band's magnitude, when the loudest frames measure PEAK
PEAK = 45.0
STRIDE = 4  # input frames for each output frame
CONTEXT = 38  # input frames that the network looks back and ahead
LEAST_WEIGHT = 0.02


@dataclass(frozen=True)
class Embedding(FrontEnd):
    network: str = NETWORK  # among the resources, or a full path

    def extract(self, utterance: Utterance) -> Features:
        bands = network_input(word_spectrum(utterance).power)
        steps = -(-len(bands) // STRIDE)
        padded = np.full(
            (1, 1, (steps - 1) * STRIDE + 2 * CONTEXT, bands.shape[1]), np.log(FLOOR), np.float32
        )
        padded[0, 0, CONTEXT : CONTEXT + len(bands)] = bands
        (output,) = load_network(self.network).run(None, {"bands": padded})
        vectors = output[:, :-1] / np.linalg.norm(output[:, :-1], axis=1, keepdims=True)
        weights = (1 + np.tanh(output[:, -1] / 2)) / 2 + LEAST_WEIGHT
        return Features(
            vectors, word_spectrum(utterance).times[0] + np.arange(steps) * STRIDE * FRAME_S, weights
        )


def network_input(power: Floats) -> Floats:
    """(frames, 32) log mel magnitudes from 60 to 3,800 Hz, at one level whatever the microphone's."""
    bank = dsp.triangular_bands(32, FFT, RATE, low_hz=60, high_hz=3800)
    bands = np.sqrt(power) @ bank
    loudest = np.sqrt(np.sort(np.square(bands[:, 2:]).sum(axis=1))[-8:].mean())
    return np.log(bands * (PEAK / (loudest + 1e-9)) + FLOOR)
