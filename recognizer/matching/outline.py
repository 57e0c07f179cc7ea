"""A word of any length as one vector, so that one matrix product ranks a whole vocabulary roughly."""

import numpy as np

from recognizer.arrays import Floats
from recognizer.features.front_end import Features
from recognizer.matching.costs import unit_length

PARTS = 4
BLUR = 0.14  # of the word; parts overlap, as no two takes keep the same time


def outline(features: Features) -> Floats:
    """The mean direction of each part of the word, end to end, with length 1."""
    weights = features.frame_weights
    position = (weights.cumsum() - weights / 2) / weights.sum()
    centres = (np.arange(PARTS)[:, None] + 0.5) / PARTS
    parts = (weights * np.exp(-0.5 * np.square((position - centres) / BLUR))) @ features.vectors
    return (unit_length(parts).ravel() / np.sqrt(PARTS)).astype(np.float32)
