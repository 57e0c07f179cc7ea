"""A small vocabulary of synthetic speech, and utterances to try on it."""

import atexit
import shutil
import tempfile
from pathlib import Path

from recognizer import folders
from recognizer.shipped.paths import RESOURCES
from recognizer.vocabulary import Vocabulary

TAKES = RESOURCES / "demo" / "takes"
SAMPLES = RESOURCES / "demo" / "samples"
_PREFIX = "wordwarp-demo-"


def open_copy() -> Vocabulary:
    """A copy to play with, which lasts until the program ends."""
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with Vocabulary.open(folder / "demo.wordwarp", create=True) as vocabulary:
        list(folders.enroll(vocabulary, TAKES))
    return Vocabulary.open(vocabulary.path)  # afresh, so that Undo does not empty it


def is_copy(path: Path) -> bool:
    return path.parent.name.startswith(_PREFIX)


def samples() -> dict[str, Path]:
    """Utterances that are not among the takes, by what they say. The last is not an enrolled word."""
    paths = sorted(SAMPLES.glob("*.flac"), key=lambda path: (not (TAKES / path.stem).is_dir(), path))
    return {path.stem: path for path in paths}
