"""A word of any length as one vector, so that one matrix product ranks a whole vocabulary roughly."""

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp import unit_length
from recognizer.features.front_end import Features

PARTS = 4
BLUR = 0.14  # of the word; parts overlap, as no two takes keep the same time
OPENING = 14.0  # frames' worth of weight


def outline(features: Features) -> Floats:
    """The mean direction of each part of the word, end to end, with length 1."""
    return outlines(features, np.array([0.0]), np.array([features.frame_weights.sum()]))[0]


def opening(features: Features) -> Floats:
    """The outline of its start alone, by which a word can be found before it is over."""
    return outlines(features, np.array([0.0]), np.array([min(OPENING, features.frame_weights.sum())]))[0]


def outlines(features: Features, starts: Floats, lengths: Floats) -> Floats:
    """The outlines of stretches, whose starts and lengths are in the frames' summed weights."""
    weights = features.frame_weights
    position = ((weights.cumsum() - weights / 2 - starts[:, None]) / lengths[:, None])[:, None]
    centres = (np.arange(PARTS)[:, None] + 0.5) / PARTS
    shares = weights * np.exp(-0.5 * np.square((position - centres) / BLUR)) * (np.abs(position - 0.5) <= 0.5)
    parts = shares.reshape(-1, len(weights)).astype(np.float32) @ features.vectors
    return (unit_length(parts).reshape(len(starts), -1) / np.sqrt(PARTS)).astype(np.float32)
