"""Spectra of windowed frames: (..., size) -> (..., fft_size // 2 + 1)."""

import numpy as np

from recognizer.arrays import Floats


def fft_size_for(size: int) -> int:
    """The smallest power of two that holds a frame."""
    return 1 << (size - 1).bit_length()


def power_spectrum(frames: Floats, fft_size: int | None = None) -> Floats:
    """|F|^2, with frames padded to `fft_size`: by default the next power of two."""
    transform = np.fft.rfft(frames, fft_size or fft_size_for(frames.shape[-1]))
    return np.square(transform.real) + np.square(transform.imag)


def magnitude_spectrum(frames: Floats, fft_size: int | None = None) -> Floats:
    """|F|, padded as for `power_spectrum`."""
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
