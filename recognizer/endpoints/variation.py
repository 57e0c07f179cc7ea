"""Endpoints from V/C: a block's total variation over its number of constancy points."""

from __future__ import annotations

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats, Integers


def variation_and_constancy(
    samples: Floats, step: Floats | float, block: int = 256
) -> tuple[Floats, Integers]:
    """V and C of each whole block, (..., samples) -> (..., blocks), after rounding to multiples of `step`.

    V is counted in steps. `step` is one number, or one for each block.
    """
    levels = np.rint(dsp.frames(samples, block, block) / np.asarray(step, samples.dtype)[..., None])
    changes = np.abs(np.diff(levels))
    return changes.sum(axis=-1), np.count_nonzero(changes == 0, axis=-1)


def variation_ratio(samples: Floats, step: Floats | float, block: int = 256) -> Floats:
    """V/C of each whole block. A block with no constancy point counts as having one."""
    variation, constancy = variation_and_constancy(samples, step, block)
    return variation / np.maximum(constancy, 1)
