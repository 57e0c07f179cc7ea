"""Removing what the channel and the level add. Vectors are (..., frames, values)."""

import numpy as np

from recognizer.arrays import Flags, Floats

_LEAST_SPREAD = 1e-6  # a constant value stays 0 instead of becoming 0 / 0


def mean_normalised(vectors: Floats, *, share: float = 1.0, speech: Flags | None = None) -> Floats:
    """Less `share` of the mean over the frames flagged in `speech` (..., frames), or over all."""
    return vectors - share * _mean(vectors, speech)


def variance_normalised(vectors: Floats, *, speech: Flags | None = None) -> Floats:
    """Divided by the standard deviation over the frames flagged in `speech`, or over all."""
    variance = _mean(np.square(mean_normalised(vectors, speech=speech)), speech)
    return vectors / np.maximum(np.sqrt(variance), _LEAST_SPREAD)


def range_normalised(values: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """`low` to `high` mapped onto 0 to 1, and clipped to it."""
    spread = np.maximum(high - low, _LEAST_SPREAD, dtype=values.dtype)
    return np.clip((values - low) / spread, 0, 1)


def unit_length(vectors: Floats) -> Floats:
    return vectors / (np.sqrt(np.einsum("...i,...i->...", vectors, vectors))[..., None] + 1e-12)


def _mean(vectors: Floats, speech: Flags | None) -> Floats:
    if speech is None:
        return vectors.mean(axis=-2, keepdims=True)
    weights = speech[..., None, :].astype(vectors.dtype)
    return weights @ vectors / np.maximum(weights.sum(axis=-1, keepdims=True), 1)
