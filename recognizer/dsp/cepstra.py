"""Cepstra of log band energies, and their lifters."""

from functools import lru_cache

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp.framing import constant


@lru_cache(maxsize=16)
def dct_matrix(bands: int, count: int) -> Floats:
    """(bands, count + 1): column i is sqrt(2 / bands) cos(pi i (j - 0.5) / bands), for c0 to c[count]."""
    angles = np.outer(np.arange(bands) + 0.5, np.arange(count + 1)) * np.pi / bands
    return constant(np.sqrt(2 / bands) * np.cos(angles))


def cepstra(log_bands: Floats, count: int) -> Floats:
    """c0 to c[count]: (..., bands) -> (..., count + 1)."""
    return log_bands @ dct_matrix(log_bands.shape[-1], count)


@lru_cache(maxsize=16)
def sine_lifter(count: int, length: int) -> Floats:
    """HTK's weights 1 + (L / 2) sin(pi n / L) for c1 to c[count]. A length of 0 changes nothing."""
    index = np.arange(1, count + 1)
    return constant(1 + length / 2 * np.sin(np.pi * index / length) if length else np.ones(count))


@lru_cache(maxsize=16)
def power_lifter(count: int, exponent: float = 0.5) -> Floats:
    """The weights n ** exponent for c1 to c[count]."""
    return constant(np.arange(1.0, count + 1) ** exponent)
