"""Smoothing, and the full oscillations of a signal. Lengths are in samples, meant for 22,050 Hz."""

from functools import lru_cache

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.dsp.framing import frames

SHORTEST, LONGEST = 2, 29  # the classes of length
_PASSES_AT_ONCE = 5  # numpy convolves with up to 11 taps several times as fast as with more


def eight_bit(samples: Floats) -> Floats:
    """Samples in [-1, 1] as the whole numbers 0 to 255, in float64 so that smoothing is exact."""
    return np.clip(np.rint(128.0 * samples.astype(np.float64)) + 128, 0, 255)


def smoothed(samples: Floats, passes: int = 10) -> Floats:
    """`passes` passes of x[i] = (x[i-1] + x[i] + x[i+1]) / 3 along the last axis, the ends unchanged."""
    length = samples.shape[-1]
    if length < 3 or passes == 0:
        return samples
    # Continuing the signal by its point reflection about each end is what holds that end still.
    widths = [(0, 0)] * (samples.ndim - 1) + [(passes, passes)]
    padded = np.pad(samples, widths, mode="reflect", reflect_type="odd")
    sums = padded.ravel()
    for done in range(0, passes, _PASSES_AT_ONCE):
        sums = np.convolve(sums, _trinomial(min(_PASSES_AT_ONCE, passes - done)), "same")
    # Dividing once, at the end, keeps whole-number samples exact and so keeps plateaus level.
    return sums.reshape(padded.shape)[..., passes : passes + length] / 3.0**passes


@lru_cache(maxsize=_PASSES_AT_ONCE)
def _trinomial(passes: int) -> Floats:
    return np.polynomial.polynomial.polypow([1.0, 1.0, 1.0], passes).astype(np.float32)


def maxima(samples: Floats) -> Integers:
    """The positions of one signal's local maxima. A plateau counts once, at its middle."""
    steps = np.diff(samples)
    moving = np.flatnonzero(steps)
    rising = steps[moving] > 0
    turns = np.flatnonzero(rising[:-1] & ~rising[1:])
    return (moving[turns] + 1 + moving[turns + 1]) // 2


def length_classes(lengths: Integers) -> Integers:
    """An oscillation's class, 2 to 29: exact below 20 samples, and coarser from there."""
    coarse = np.where(lengths < 50, 20 + (lengths - 20) // 6, 25 + (lengths - 50) // 10)
    return np.where(lengths < 20, lengths, np.minimum(coarse, LONGEST))


def oscillation_vectors(samples: Floats, size: int, shift: int) -> Floats:
    """One smoothed word -> (frames, 29), float32.

    The first 28 values are the shares of each class among the oscillations that lie wholly in
    the frame, or zeros if there is none. The last is the frame's range over the word's.
    """
    ranges = np.ptp(frames(samples, size, shift), axis=-1)
    peaks = maxima(samples)
    classes = length_classes(np.diff(peaks)) - SHORTEST
    counted = np.zeros((len(classes) + 1, LONGEST - SHORTEST + 1), np.float32)  # row i: up to peak i
    counted[np.arange(1, len(counted)), classes] = 1
    np.cumsum(counted, axis=0, out=counted)
    starts = np.arange(len(ranges)) * shift
    first = np.minimum(np.searchsorted(peaks, starts), len(classes))
    last = np.maximum(np.searchsorted(peaks, starts + size) - 1, first)
    shares = (counted[last] - counted[first]) / np.maximum(last - first, 1)[:, None]
    return np.column_stack([shares, ranges / (np.ptp(samples) or 1)]).astype(np.float32)
