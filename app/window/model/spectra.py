"""The spectrum and the spectrogram of the live plots."""

from __future__ import annotations

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio

TOP_HZ = 8000
WINDOW_S = 0.025
FLOOR_DB = -120.0


def spectrum(audio: Audio) -> tuple[Floats, Floats]:
    """Frequencies in kHz, and the mean level at each in dB."""
    size = _size(audio.rate)
    frames = dsp.frames(dsp.at_least(audio.samples, size), size, size // 2)
    power = _power(frames, audio.rate).mean(axis=0)
    return np.arange(len(power)) * audio.rate / 1000 / dsp.fft_size_for(size), dsp.decibels(
        power, floor_db=FLOOR_DB
    )


def levels(stretches: Floats, rate: int) -> Floats:
    """A spectrogram's columns in dB, up to `top_hz`, from rows of samples that last WINDOW_S."""
    return dsp.decibels(_power(stretches, rate), floor_db=FLOOR_DB)


def top_hz(rate: int) -> float:
    return _bins(rate) * rate / dsp.fft_size_for(_size(rate))


def _size(rate: int) -> int:
    return round(WINDOW_S * rate)


def _bins(rate: int) -> int:
    return round(min(TOP_HZ, rate / 2) / rate * dsp.fft_size_for(_size(rate)))


def _power(frames: Floats, rate: int) -> Floats:
    """Scaled so that a full-scale sine is 1."""
    window = dsp.periodic_hann(frames.shape[-1])
    return dsp.power_spectrum(frames * window)[:, : _bins(rate)] * (4 / len(window)) ** 2
