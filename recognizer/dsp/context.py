"""What a frame's neighbours add. Vectors are (..., frames, values); the edge frames are repeated."""

from typing import Literal

import numpy as np

from recognizer.arrays import Floats

DeltaForm = Literal["regression", "butterfly", "difference"]


def deltas(vectors: Floats, *, reach: int = 2, form: DeltaForm = "regression") -> Floats:
    """Each value's slope over `reach` frames to either side. Apply it twice for acceleration."""
    if form == "difference":
        return (_shifted(vectors, reach) - _shifted(vectors, -reach)) / (2 * reach)
    lags = range(1, reach + 1)
    butterfly = np.zeros_like(vectors)
    for lag in lags:
        butterfly += lag * (_shifted(vectors, lag) - _shifted(vectors, -lag))
    return butterfly if form == "butterfly" else butterfly / (2 * sum(lag * lag for lag in lags))


def stacked(vectors: Floats, reach: int, *, step: int = 1) -> Floats:
    """Each frame between `reach` neighbours on either side, `step` frames apart, earliest first."""
    return np.concatenate([_shifted(vectors, lag * step) for lag in range(-reach, reach + 1)], axis=-1)


def _shifted(vectors: Floats, lag: int) -> Floats:
    return np.take(vectors, np.arange(lag, lag + vectors.shape[-2]), axis=-2, mode="clip")
