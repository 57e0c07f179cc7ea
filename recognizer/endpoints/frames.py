"""The frames of 25 ms, every 10 ms, that the adaptive rules and the network share."""

from recognizer import dsp
from recognizer.arrays import Floats

RATE = 16000
WINDOW, SHIFT, FFT = 400, 160, 512
FRAME_S = SHIFT / RATE


def windowed(frames: Floats) -> Floats:
    """Hann's low side lobes keep mains hum out of the bands."""
    return (frames - frames.mean(axis=-1, keepdims=True)) * dsp.periodic_hann(WINDOW)


def spectra(samples: Floats) -> Floats:
    """The power spectrum of every 10 ms."""
    return dsp.power_spectrum(windowed(dsp.frames(samples, WINDOW, SHIFT)), FFT)
