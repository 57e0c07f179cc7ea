"""Distances between frames: each maps (n, values) and (m, values) to (n, m)."""

from collections.abc import Callable

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp import unit_length


def l1(heard: Floats, stored: Floats) -> Floats:
    columns = np.ascontiguousarray(stored.T)
    return np.stack([np.abs(columns - frame[:, None]).sum(axis=0) for frame in heard])


def euclidean(heard: Floats, stored: Floats) -> Floats:
    # Expanding the square cancels digits, which float32 cannot spare near zero.
    a, b = heard.astype(np.float64), stored.astype(np.float64)
    squares = _squares(a)[:, None] + _squares(b) - 2 * a @ b.T
    return np.sqrt(np.maximum(squares, 0)).astype(np.float32)


def cosine(heard: Floats, stored: Floats) -> Floats:
    similarity = unit_length(heard) @ stored.T
    similarity /= np.sqrt(_squares(stored)) + 1e-12
    return np.maximum(1 - similarity, 0, out=similarity)


def mahalanobis(heard: Floats, stored: Floats) -> Floats:
    """Diagonal, with the variances of what was heard, so that every template meets one metric."""
    variance = heard.var(axis=0)
    spread = np.sqrt(variance + 1e-3 * variance.mean() + 1e-6)
    return euclidean(heard / spread, stored / spread)


def _squares(vectors: Floats) -> Floats:
    return np.einsum("...i,...i->...", vectors, vectors)


DISTANCES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "l1": l1,
    "euclidean": euclidean,
    "cosine": cosine,
    "mahalanobis": mahalanobis,
}
