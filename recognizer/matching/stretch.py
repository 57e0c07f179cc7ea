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
    means, paid = map(np.array, zip(*map(_for_each_heard_frame, alignments), strict=True))
    # Unlike sounds that fall on one heard frame make a short mean, which must stay short.
    blend = means.sum(axis=0) / (np.linalg.norm(unit_length(means).sum(axis=0), axis=1, keepdims=True) + 1e-9)
    costs, weights = 1 - np.einsum("fv,fv->f", heard, blend), paid.mean(axis=0)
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


def _for_each_heard_frame(alignment: Alignment) -> tuple[Floats, Floats]:
    """The mean of the take's frames that it is tied to, and the weight of those steps."""
    rows, columns = alignment.path.T
    firsts, steps = np.flatnonzero(np.diff(rows, prepend=-1)), alignment.weights + 1e-4
    weights = np.add.reduceat(steps, firsts)
    sums = np.add.reduceat(alignment.second.vectors[columns] * steps[:, None], firsts)
    return sums / weights[:, None], weights


def _stretch(nearest: Alignment, first: int, stop: int, shares: Floats) -> Stretch:
    rows, columns = nearest.path.T
    within = columns[(rows >= first) & (rows < stop)]
    heard, take = _span(nearest.first.times, first, stop - 1), _span(nearest.second.times, *within[[0, -1]])
    return Stretch(heard, take, float(shares[:first].sum()), float(shares[first:stop].sum()))


def _span(times: Floats, first: int, last: int) -> Span:
    half = (times[1] - times[0]) / 2 if len(times) > 1 else 0.0
    return Span(float(times[first] - half), float(times[last] + half))
