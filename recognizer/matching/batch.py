"""Templates side by side, so that each step of a match is one array operation for all of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Batch:
    """`vectors` is (longest, templates, values), with zeros past each template's length."""

    vectors: Floats
    lengths: Integers

    @classmethod
    def of(cls, templates: Sequence[Floats]) -> Batch:
        lengths = np.array([len(template) for template in templates])
        vectors = np.zeros((lengths.max(), len(templates), templates[0].shape[1]), np.float32)
        for lane, template in enumerate(templates):
            vectors[: len(template), lane] = template
        return cls(vectors, lengths)
