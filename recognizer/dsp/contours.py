"""One number a frame: energy, zero crossings and pitch. Frames are (..., size)."""

from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp.spectrum import floored_log, power_spectrum


def energy(frames: Floats) -> Floats:
    """The sum of squares."""
    return np.vecdot(frames, frames)


def zero_crossing_rate(frames: Floats, rate: float) -> Floats:
    """Crossings of the frame's mean a second: twice the frequency, for a pure tone."""
    above = frames > frames.mean(axis=-1, keepdims=True)
    return (above[..., 1:] != above[..., :-1]).mean(axis=-1, dtype=frames.dtype) * rate


def real_cepstrum(frames: Floats, fft_size: int | None = None) -> Floats:
    """The inverse transform of log |F| of windowed frames, for quefrencies of 0 to fft_size / 2 samples."""
    power = power_spectrum(frames, fft_size)
    # Empty bands, as in resampled audio, would swamp the harmonics' ripple with their own.
    floor = 1e-6 * power.max(axis=-1, keepdims=True)
    return np.fft.irfft(floored_log(power + floor, 1e-30) / 2)[..., : power.shape[-1]]


class Pitch(NamedTuple):
    hz: Floats  # NaN where the frame is not voiced
    peak: Floats  # the cepstrum's height there


def cepstral_pitch(cepstrum: Floats, rate: float, *, low_hz: float = 60.0, high_hz: float = 400.0) -> Pitch:
    """The pitch whose period has the highest peak in a `real_cepstrum`, unless noise could give that peak.

    The frames should hold three periods of the lowest pitch expected: 40 to 50 ms.
    """
    shortest, longest = int(rate / high_hz), int(rate / low_hz)
    candidates = cepstrum[..., shortest : longest + 1]
    peak = candidates.max(axis=-1)
    hz = rate / (shortest + candidates.argmax(axis=-1))
    voiced = peak > 2.1 / np.sqrt(cepstrum.shape[-1])  # white noise passes in about one frame in forty
    return Pitch(np.where(voiced, hz, np.nan).astype(cepstrum.dtype), peak)
