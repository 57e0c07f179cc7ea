"""Public recordings that some tests use. They are not part of the project, and may be absent."""

from pathlib import Path

import pytest

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "corpora"

needs_corpora = pytest.mark.skipif(not CORPORA.is_dir(), reason=f"the public recordings are not in {CORPORA}")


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
