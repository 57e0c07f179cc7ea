"""Where an utterance departs from a word's takes. One changed word hardly moves a phrase's mean cost."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Span
from recognizer.dsp import unit_length
from recognizer.matching.alignment import Alignment

# A frame may cost this share of its distance to the nearest frame of any other word, or of UNFAMILIAR.
ALLOWED, UNFAMILIAR = 0.7, 0.5


class Stretch(NamedTuple):
    """Its times in each recording's audio; and its share of the path, which begins at `first`."""

    heard: Span
    take: Span
    first: float
    share: float


class Scrutiny(NamedTuple):
    """Cosine distances to the blend of a word's takes, which has less of chance in it than any one take."""

    cost: float  # the mean
    excess: float  # the sum beyond what is allowed, over the stretch where that is greatest
    rest: float  # the mean outside that stretch
    stretch: Stretch


def scrutinise(alignments: Sequence[Alignment], others: Sequence[Floats]) -> Scrutiny:
    """`alignments` tie one utterance to a word's takes, nearest first. `others` are other words' frames.

    All vectors have length 1. A missing word's frames all fall on a few heard ones, which then weigh more.
    """
    heard = alignments[0].first.vectors.astype(np.float32)
    blend, weights = np.zeros_like(heard), np.zeros(len(heard))
    for each in alignments:
        rows, columns = each.path.T
        firsts, paid = np.flatnonzero(np.diff(rows, prepend=-1)), each.weights + 1e-4
        blend += unit_length(np.add.reduceat(each.second.vectors[columns] * paid[:, None], firsts))
        weights += np.add.reduceat(paid, firsts) / len(alignments)
    costs = 1 - np.einsum("fv,fv->f", heard, unit_length(blend))
    elsewhere = 1 - (heard @ np.concatenate(others, dtype=np.float32).T).max(axis=1) if others else 1.0
    first, stop, excess = greatest_run((costs - ALLOWED * np.minimum(elsewhere, UNFAMILIAR)) * weights)
    outside = np.r_[:first, stop : len(costs)]
    return Scrutiny(
        cost=float(costs @ weights / weights.sum()),
        excess=excess,
        rest=float(costs[outside] @ weights[outside] / (weights[outside].sum() + 1e-9)),
        stretch=_stretch(alignments[0], first, stop, weights / weights.sum()),
    )


def greatest_run(values: Floats) -> tuple[int, int, float]:
    """The first, the stop and the sum of the unbroken run, of one value at least, whose sum is greatest."""
    sums = np.concatenate([[0], np.cumsum(values)])
    gains = sums[1:] - np.minimum.accumulate(sums[:-1])
    stop = int(gains.argmax()) + 1
    return int(sums[:stop].argmin()), stop, float(gains.max())


def _stretch(nearest: Alignment, first: int, stop: int, shares: Floats) -> Stretch:
    rows, columns = nearest.path.T
    within = columns[(rows >= first) & (rows < stop)]
    heard, take = _span(nearest.first.times, first, stop - 1), _span(nearest.second.times, *within[[0, -1]])
    return Stretch(heard, take, float(shares[:first].sum()), float(shares[first:stop].sum()))


def _span(times: Floats, first: int, last: int) -> Span:
    half = (times[1] - times[0]) / 2 if len(times) > 1 else 0.0
    return Span(float(times[first] - half), float(times[last] + half))
