"""What a suite is given: the product, the recordings, and a way of taking the mean over speakers."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from scripts.fit.recordings import HELD_OUT_TALK, WORD_CORPORA
from tests.benchmarks.score.corpora import Corpora, takes
from tests.benchmarks.score.product import Product


@dataclass(frozen=True)
class Bench:
    product: Product
    corpora: Corpora
    speakers: int = 99  # at most, from each corpus
    held_out: bool = False

    def for_voice(self, speaker):
        """When held out, with judges that have not met this speaker's corpus."""
        corpus = speaker.parent.name
        if self.held_out and corpus in WORD_CORPORA:
            return replace(self, product=self.product.fitted_without(corpus))
        return self

    def talk(self):
        if self.held_out:
            return [file for name in HELD_OUT_TALK for file in self.corpora.matching(f"talk/{name}.opus")]
        return self.corpora.matching("talk/*.opus")

    def enroll(self, speaker, scratch):
        """Every word, with its first takes."""
        return self.product.enroll(scratch / "all.wordwarp", takes(speaker))

    def each_speaker(self, measure, most=99, kind="words"):
        """Prints each corpus's mean of `measure(bench, speaker, scratch)`, and returns the mean of those."""

        def one(speaker, scratch):
            return measure(self.for_voice(speaker), speaker, scratch)

        rows = []
        for speakers in self.corpora.speakers(kind):
            rows.append(means(side_by_side(one, speakers[: min(most, self.speakers)])))
            figures = "  ".join(f"{name} {value:.1f}" for name, value in rows[-1].items())
            print(f"  {speakers[0].parent.name:9}", figures, flush=True)
        return means(rows)


def side_by_side(work, items):
    """`work(item, scratch)` for each, on every core, with an empty folder of its own."""

    def one(item):
        with TemporaryDirectory() as scratch:
            return work(item, Path(scratch))

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(one, items))


def means(rows):
    return {name: float(np.mean([row[name] for row in rows])) for name in rows[0]}


def percent(flags):
    return 100 * float(np.mean(flags))
