"""Spectra of windowed frames: (..., size) -> (..., fft_size // 2 + 1)."""

import numpy as np

from recognizer.arrays import Complexes, Floats
from recognizer.dsp.framing import at_least


def fft_size_for(size: int) -> int:
    """The smallest power of two that holds a frame."""
    return 1 << (size - 1).bit_length()


def fourier(frames: Floats, fft_size: int | None = None) -> Complexes:
    """F, with frames padded to `fft_size`: by default the next power of two."""
    size = fft_size or fft_size_for(frames.shape[-1])
    # numpy is five times as fast if it has a scale to apply, and nothing to pad: it then stays in float32.
    return np.fft.rfft(at_least(frames, size), size, norm="forward") * size


def power_spectrum(frames: Floats, fft_size: int | None = None) -> Floats:
    """|F|^2, with frames padded as for `fourier`."""
    transform = fourier(frames, fft_size)
    return np.square(transform.real) + np.square(transform.imag)


def magnitude_spectrum(frames: Floats, fft_size: int | None = None) -> Floats:
    """|F|, padded as for `fourier`."""
    return np.sqrt(power_spectrum(frames, fft_size))


def hartley(frames: Floats) -> Floats:
    """The discrete Hartley transform, Re F - Im F: real, and as long as the frame."""
    transform = np.fft.fft(frames)
    return transform.real - transform.imag


def hartley_power(frames: Floats) -> Floats:
    """(H(v)^2 + H(N - v)^2) / 2, which equals |F(v)|^2."""
    size = frames.shape[-1]
    squares = np.square(hartley(frames))
    bins = np.arange(size // 2 + 1)
    return (squares[..., bins] + squares[..., -bins]) / 2


def floored_log(values: Floats, floor: float) -> Floats:
    """The natural logarithm, safe on the exact zeros that a noise gate leaves."""
    return np.log(np.maximum(values, floor))


def decibels(power: Floats, *, floor_db: float = -120.0) -> Floats:
    return 10 * np.log10(np.maximum(power, 10 ** (floor_db / 10)))
