"""Perceptual linear prediction (Hermansky, 1990), in HTK's form: on mel bands."""

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp.prediction import Prediction, levinson_durbin


def equal_loudness(hz: Floats) -> Floats:
    """The ear's sensitivity to power at each frequency, which tends to 1."""
    square = hz**2
    return (square / (square + 400**2)) ** 2 * (square + 1200**2) / (square + 3100**2)


def perceptual_prediction(bands: Floats, centres_hz: Floats, order: int, *, compression: float) -> Prediction:
    """The all-pole model of band powers, (..., bands), as loud as they sound.

    The first and last bands stand in for 0 Hz and the top of the spectrum.
    `order` is at most twice the number of bands.
    """
    loudness = (bands * equal_loudness(centres_hz)) ** compression
    spectrum = np.concatenate([loudness[..., :1], loudness, loudness[..., -1:]], axis=-1)
    return levinson_durbin(np.fft.irfft(spectrum)[..., : order + 1])
