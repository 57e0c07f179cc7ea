"""Taking a few pure tones out of a stream, and leaving the rest as it was."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio

HALF_WIDTH_HZ = 70.0
ORDER = 4
MEMORY_S = 0.12  # by then the filter's ringing is over 100 dB down
FADE_S = 0.01  # a sudden change of filter would click


class Notch:
    """It adds no delay, so it can come and go in mid-stream."""

    def __init__(self) -> None:
        self._past = Audio(np.zeros(0, np.float32), 1)
        self._pitches: tuple[float, ...] = ()

    def push(self, block: Audio, pitches: tuple[float, ...]) -> Audio:
        """The block without these pitches, in hertz. With none, and none just before, it is untouched."""
        rate, count = block.rate, len(block.samples)
        if not count:
            return block
        stream = np.concatenate([self._past.samples if self._past.rate == rate else [], block.samples])
        before, self._pitches = self._pitches, pitches
        self._past = Audio(stream[-round(MEMORY_S * rate) :].astype(np.float32), rate)
        if not (pitches or before):
            return block
        samples = _filtered(stream, rate, pitches)[-count:]
        if before != pitches:
            share = np.minimum(1, np.arange(count) / min(count, FADE_S * rate))
            samples = share * samples + (1 - share) * _filtered(stream, rate, before)[-count:]
        return Audio(samples.astype(np.float32), rate)


def _filtered(samples: Floats, rate: int, pitches: tuple[float, ...]) -> Floats:
    size = 1 << (len(samples) + round(MEMORY_S * rate)).bit_length()
    return np.fft.irfft(np.fft.rfft(samples, size) * _response(rate, size, pitches), size)[: len(samples)]


@lru_cache(16)
def _response(rate: int, size: int, pitches: tuple[float, ...]) -> np.typing.NDArray[np.complex128]:
    """A Butterworth band-stop filter for each pitch, by the bilinear transform."""
    s = 1j * np.tan(np.pi * np.fft.rfftfreq(size))
    response = np.ones_like(s)
    poles = np.exp(1j * np.pi * (2 * np.arange(ORDER) + ORDER + 1) / (2 * ORDER))
    for pitch in (each for each in pitches if each + HALF_WIDTH_HZ < rate / 2):
        low, high = (np.tan(np.pi * (pitch + side * HALF_WIDTH_HZ) / rate) for side in (-1, 1))
        stop = s**2 + low * high
        for pole in poles:
            response *= stop / ((high - low) * s - pole * stop)
    return response
