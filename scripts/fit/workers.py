"""Work on every core, with results that do not depend on how many there are."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from scripts.fit.conditions import Random

Job, Outcome = TypeVar("Job"), TypeVar("Outcome")

_shared: list[Callable[[int], object]] = []  # forked workers inherit it, so nothing large is pickled


def each_seeded(work: Callable[[Job, Random], Outcome], jobs: Sequence[Job], seed: int) -> Iterator[Outcome]:
    """In order. Each job draws on a generator of its own."""
    _shared.append(lambda number: work(jobs[number], np.random.default_rng([seed, number])))
    try:
        with multiprocessing.get_context("fork").Pool() as pool:
            yield from pool.imap(_do, range(len(jobs)))
    finally:
        _shared.pop()


def _do(number: int) -> object:
    return _shared[-1](number)
