"""Filterbanks, as (bins, bands) matrices: `spectrum @ matrix` gives each band's sum."""

from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp.framing import constant

Scale = Literal["mel", "bark"]


def hz_to_mel(hz: Floats) -> Floats:
    return 2595 * np.log10(1 + hz / 700)


def mel_to_hz(mel: Floats) -> Floats:
    return 700 * (10 ** (mel / 2595) - 1)


def hz_to_bark(hz: Floats) -> Floats:
    """Traunmüller's formula, which has an exact inverse."""
    return 26.81 * hz / (1960 + hz) - 0.53


def bark_to_hz(bark: Floats) -> Floats:
    return 1960 * (bark + 0.53) / (26.28 - bark)


_SCALES = {"mel": (hz_to_mel, mel_to_hz), "bark": (hz_to_bark, bark_to_hz)}


class Warp(NamedTuple):
    """Vocal tract length warping as in HTK: between the cut-offs, frequencies are divided by `factor`."""

    factor: float
    low_cutoff_hz: float
    high_cutoff_hz: float

    def knots(self, low_hz: float, high_hz: float) -> tuple[Floats, Floats]:
        """The corners of the piecewise linear map, before and after. The two limits stay fixed."""
        stretch = 1 / self.factor
        low, high = (2 * hz / (1 + stretch) for hz in (self.low_cutoff_hz, self.high_cutoff_hz))
        before = np.array([low_hz, low, high, high_hz])
        return before, before * [1, stretch, stretch, 1]

    def applied(self, hz: Floats, low_hz: float, high_hz: float) -> Floats:
        return hz if self.factor == 1 else np.interp(hz, *self.knots(low_hz, high_hz))


def warp_within(factor: float, low_hz: float, high_hz: float) -> Warp:
    """A warp whose cut-offs keep the map rising for any factor from 0.75 to 1.33."""
    return Warp(factor, max(1.25 * low_hz, 100.0), 0.8 * high_hz)


def _corners(count: int, low_hz: float, high_hz: float, scale: Scale, warp: Warp | None) -> Floats:
    """On the scale: the lower limit, each band's centre, and the upper limit."""
    from_hz, to_hz = _SCALES[scale]
    low, high = from_hz(np.array([low_hz, high_hz]))
    corners: Floats = np.linspace(low, high, count + 2)
    return from_hz(warp.applied(to_hz(corners), low_hz, high_hz)) if warp else corners


def mel_centres(count: int, low_hz: float, high_hz: float, warp: Warp | None = None) -> Floats:
    """Where each of `triangular_bands` peaks, in Hz."""
    return mel_to_hz(_corners(count, low_hz, high_hz, "mel", warp)[1:-1])


@lru_cache(maxsize=64)
def triangular_bands(
    count: int,
    fft_size: int,
    rate: float,
    *,
    low_hz: float = 0.0,
    high_hz: float | None = None,
    scale: Scale = "mel",
    warp: Warp | None = None,
) -> Floats:
    """HTK's filterbank: triangles of height 1, evenly spaced on the scale and linear on it."""
    high_hz = rate / 2 if high_hz is None else high_hz
    from_hz, _ = _SCALES[scale]
    corners = _corners(count, low_hz, high_hz, scale, warp)
    bins = np.arange(fft_size // 2 + 1)
    position = from_hz(bins * rate / fft_size)[:, None]
    rising = (position - corners[:-2]) / (corners[1:-1] - corners[:-2])
    falling = (corners[2:] - position) / (corners[2:] - corners[1:-1])
    first = int(low_hz * fft_size / rate + 2.5) - 1
    last = min(int(high_hz * fft_size / rate + 0.5), fft_size // 2) - 1
    counted = (first <= bins) & (bins <= last)
    return constant(np.minimum(rising, falling).clip(min=0) * counted[:, None])


@lru_cache(maxsize=4)
def rectangular_bands(edges: tuple[int, ...], fft_size: int) -> Floats:
    """JANUS's filterbank: the bins between two edges, and half of each edge bin except bin 0."""
    bins = np.arange(fft_size // 2 + 1)[:, None]
    lower, upper = np.array(edges[:-1]), np.array(edges[1:])
    on_edge = (bins == lower) | (bins == upper)
    return constant(((lower < bins) & (bins < upper)) + on_edge * np.where(bins == 0, 1.0, 0.5))
