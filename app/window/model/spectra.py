"""The spectrum and the scrolling spectrogram of the live plots."""

from __future__ import annotations

import math

import numpy as np

from app.hearing.scope import Frame
from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio import Audio

TOP_HZ = 8000
WINDOW_S = 0.025
COLUMN_S = 0.02
FLOOR_DB = -120.0


def spectrum(audio: Audio) -> tuple[Floats, Floats]:
    """Frequencies in kHz, and the mean level at each in dB."""
    size = _size(audio.rate)
    frames = dsp.frames(dsp.at_least(audio.samples, size), size, size // 2)
    power = _power(frames, audio.rate).mean(axis=0)
    return np.arange(len(power)) * audio.rate / 1000 / dsp.fft_size_for(size), dsp.decibels(
        power, floor_db=FLOOR_DB
    )


class Spectrogram:
    """Analyses only the columns that have come in since it was last asked."""

    def __init__(self, seconds: float) -> None:
        self._count = round(seconds / COLUMN_S)
        self._columns: Floats = np.empty((0, 0), np.float32)
        self._next = 0  # a column's number: it starts at `_next * COLUMN_S` on the frame's clock
        self._rate = 0

    def update(self, frame: Frame) -> tuple[Floats, float]:
        """Levels in dB, (columns, frequencies), and the top frequency. The last column is the newest."""
        rate, size = frame.audio.rate, _size(frame.audio.rate)
        last = math.floor((frame.end - WINDOW_S) / COLUMN_S)
        first = max(math.ceil(frame.start / COLUMN_S), last + 1 - self._count)
        if rate != self._rate or not first <= self._next <= last + 1:
            self._columns = np.full((self._count, _bins(rate)), FLOOR_DB, np.float32)
            self._rate, self._next = rate, first
        if self._next <= last:
            starts = np.rint((np.arange(self._next, last + 1) * COLUMN_S - frame.start) * rate).astype(int)
            frames = frame.audio.samples.take(starts[:, None] + np.arange(size), mode="clip")
            fresh = dsp.decibels(_power(frames, rate), floor_db=FLOOR_DB)
            self._columns = np.concatenate([self._columns[len(fresh) :], fresh])
            self._next = last + 1
        return self._columns, _bins(rate) * rate / dsp.fft_size_for(size)


def _size(rate: int) -> int:
    return round(WINDOW_S * rate)


def _bins(rate: int) -> int:
    return round(min(TOP_HZ, rate / 2) / rate * dsp.fft_size_for(_size(rate)))


def _power(frames: Floats, rate: int) -> Floats:
    """Scaled so that a full-scale sine is 1."""
    window = dsp.periodic_hann(frames.shape[-1])
    return dsp.power_spectrum(frames * window)[:, : _bins(rate)] * (2 / window.sum()) ** 2
