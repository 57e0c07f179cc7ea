"""Public recordings for tests and benchmarks. They are not part of the project, and may be absent."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# tests/benchmarks/recordings.tsv lists what the folder holds.
OWN = Path(os.environ.get("WORDWARP_RECORDINGS") or ROOT / "build" / "recordings").expanduser()
BESIDE = ROOT.parent / "shared" / "corpora"
_chosen = os.environ.get("WORDWARP_RECORDINGS") or OWN.is_dir()
CORPORA = BESIDE if BESIDE.is_dir() and not _chosen else OWN


def corpus(*parts):
    """A file or folder among the recordings. Skips the calling test if it is not there."""
    path = CORPORA.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"the public recordings have no {path}")
    return path


def speaker(language, number=0):
    """One speaker's files, as {word: [take, ...]}."""
    folder = sorted(corpus("words", language).iterdir())[number]
    return {word.name: sorted(word.iterdir()) for word in sorted(folder.iterdir())}
