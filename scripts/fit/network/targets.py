"""What the student aims at: what no other throat, room or noise changes in the teacher's layers."""

import numpy as np
import soxr
import torch
from torch import Tensor
from torch.nn import functional

from recognizer import dsp
from recognizer.arrays import Floats
from scripts.fit.conditions import MARGIN, RATE, Conditions, Random
from scripts.fit.network.teacher import FRAME, Teacher
from scripts.fit.recordings import Piece, levels_db

VALUES = 128
SHRINKAGE = 0.15
KEPT_MARGIN = 5  # frames around a disturbed clip
LOUD_DB = 21  # under a piece's peak


class Targets:
    """An LDA in which a frame and the same frame disturbed are a class.

    Pairs of frames from two speakers, aligned by DTW, did worse on words in other languages.
    """

    def __init__(self, teacher: Teacher, pieces: list[Piece], rng: Random) -> None:
        self._teacher = teacher
        pairs = _pairs(teacher, pieces, rng).float().numpy()
        self._centre, spread = pairs[:, 0].mean(axis=0), pairs[:, 0].std(axis=0)
        vectors, classes = (pairs / spread).reshape(-1, len(spread)), np.arange(len(pairs)).repeat(2)
        self._projection = dsp.fit_lda(vectors, classes, VALUES, shrinkage=SHRINKAGE) / spread[:, None]

    def of(self, pieces: list[Piece]) -> list[Floats]:
        """For each piece, a direction for every 20 ms."""
        found = {
            place: self.directions(x) for place, x in self._teacher.heard([each.samples for each in pieces])
        }
        return [found[place] for place in range(len(pieces))]

    def directions(self, layers: Tensor) -> Floats:
        projected = (layers.float() - torch.tensor(self._centre)) @ torch.tensor(self._projection)
        return functional.normalize(projected).half().numpy()


def _pairs(teacher: Teacher, pieces: list[Piece], rng: Random) -> Tensor:
    """(pairs, 2, values): loud frames in their whole piece, and in a disturbed excerpt at another speed."""
    conditions = Conditions([each.samples for each in pieces], rng, pool=100)
    clean = dict(teacher.heard([each.samples for each in pieces]))
    clips, origins = [], []
    for piece in pieces:
        level, speed = levels_db(piece.samples)[::2], np.exp(rng.uniform(-0.15, 0.15))
        first = 0 if piece.word else rng.integers(max(1, len(level) - 25))
        excerpt = piece.samples[first * FRAME :][: None if piece.word else rng.integers(25, 60) * FRAME]
        excerpt = soxr.resample(excerpt, RATE * speed, RATE)
        heard = conditions.disturbed(excerpt, 0)[1][MARGIN - KEPT_MARGIN * FRAME :]
        clips.append(heard[: len(excerpt) + 2 * KEPT_MARGIN * FRAME].astype(np.float32))
        frames = np.arange(len(excerpt) // FRAME)
        same = np.minimum(first + ((frames + 0.5) * speed).astype(int), len(level) - 1)
        loud = level[same] > level.max() - LOUD_DB
        origins.append((same[loud], KEPT_MARGIN + frames[loud]))
    return torch.cat(
        [
            torch.stack([clean[n][origins[n][0]], layers[origins[n][1]]], 1)
            for n, layers in teacher.heard(clips)
        ]
    )
