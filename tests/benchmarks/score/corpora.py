"""Finding things among the recordings, whose manifest is tests/benchmarks/recordings.tsv."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

ENROLLED = 3  # the first takes enrol, and the later ones test


class Missing(Exception):
    """A recording or a program that a suite needs is not there."""


@dataclass(frozen=True)
class Corpora:
    folder: Path

    def matching(self, pattern):
        """In order, and at least one."""
        if found := sorted(self.folder.glob(pattern)):
            return found
        raise Missing(f"{self.folder} has no {pattern}. See: python -m tests.benchmarks.recordings --help")

    def speakers(self, kind="words"):
        """A list of folders for each corpus."""
        return [sorted(corpus.glob("*/")) for corpus in self.matching(f"{kind}/*/")]

    def arabic_speaker(self):
        """The voice for suites that need only some words."""
        return self.matching("words/arabic/*/")[0]


def takes(speaker, first=0, last=ENROLLED):
    return {word.name: sorted(word.iterdir())[first:last] for word in sorted(speaker.glob("*/"))}


def later_takes(speaker, each=99):
    return [file for files in takes(speaker, ENROLLED, ENROLLED + each).values() for file in files]


def rng_for(speaker):
    """Seeded by the number in the folder's name, such as s01."""
    return np.random.default_rng(int(speaker.name[1:]))
