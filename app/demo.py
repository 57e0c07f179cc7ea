"""A small vocabulary of synthetic speech, and utterances to try on it."""

from pathlib import Path

from recognizer.audio import read_audio
from recognizer.paths import RESOURCES
from recognizer.vocabulary import Vocabulary

TAKES = RESOURCES / "demo" / "takes"
SAMPLES = RESOURCES / "demo" / "samples"


def create(path: Path) -> None:
    """Build the demo vocabulary at `path`."""
    with Vocabulary.open(path, create=True) as vocabulary, vocabulary.edit("Make the demo"):
        for take in sorted(TAKES.glob("*/*.flac")):
            vocabulary.add_take(take.parent.name, read_audio(take))


def samples() -> dict[str, Path]:
    """Utterances that are not among the takes, by what they say. The last is not an enrolled word."""
    paths = sorted(SAMPLES.glob("*.flac"), key=lambda path: (not (TAKES / path.stem).is_dir(), path))
    return {path.stem: path for path in paths}
