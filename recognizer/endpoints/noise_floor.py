"""V/C in steps of the room's own noise.

The published rule counts steps of an 8-bit converter, so it holds at one microphone level only.
Here each frame is band-limited and divided, band by band, by the tracked noise floor. A step of 1
is then about the size of the noise, whatever its level and colour.
"""

from functools import cache

import numpy as np

from recognizer.arrays import Complexes, Floats
from recognizer.dsp.framing import constant
from recognizer.endpoints.bounds import SILENT, filterbank
from recognizer.endpoints.frames import FFT, WINDOW
from recognizer.endpoints.variation import variation_ratio

BLOCK = 256  # samples from the middle of each frame, where its window is high
GAIN = 34.0  # brings steady noise to a V/C of about 1


class Floor:
    """A low quantile of the latest rows: speech passes over it, but a fan that stays on lifts it."""

    def __init__(self, rows: int, width: int, quantile: float) -> None:
        self._recent = np.empty((width, rows), np.float32)
        self._quantile = quantile
        self._count = 0

    def follow(self, rows: Floats, *, ahead: bool) -> Floats:
        """The floor as each row arrives; or with `ahead`, for every row, as it is after the last."""
        levels = np.empty(rows.shape, np.float32)
        for row, level in zip(rows, levels, strict=True):
            self._recent[:, self._count % self._recent.shape[1]] = row
            self._count += 1
            filled = self._recent[:, : self._count]
            level[:] = np.sort(filled)[:, int(self._quantile * filled.shape[1])]
        return levels[-1:].repeat(len(rows), axis=0) if ahead else levels


def whitened_ratios(transforms: Complexes, noise: Floats) -> Floats:
    """Each frame's V/C, from Fourier transforms (groups, frames, bins) and noise powers (groups, bands)."""
    whitened = np.fft.irfft(transforms * ((noise[:, None] + SILENT) ** -0.5 @ _spreading().T))
    return variation_ratio(whitened[..., (WINDOW - BLOCK) // 2 :][..., :BLOCK], 1.0, BLOCK)[..., 0]


@cache
def _spreading() -> Floats:
    """(bins, bands): spreads each band's gain over its bins, tilted so that V weighs all bands alike."""
    bank = filterbank()
    differencing = 2 * np.sin(np.pi * np.arange(len(bank)) / FFT) + 1e-3
    return constant(GAIN * bank / differencing[:, None])
