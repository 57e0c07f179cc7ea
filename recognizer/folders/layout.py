"""Which files in a folder are takes, and of which word."""

from __future__ import annotations

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from recognizer.audio import Span
from recognizer.audio.sources import is_recording
from recognizer.errors import AudioError, VocabularyError
from recognizer.folders.manifest import Manifest
from recognizer.text import word_name

COUNTER_EXAMPLES = "_counter-examples"  # the one subfolder that is not a word


class Source(NamedTuple):
    """A file to enrol: as a take of `word`, or as a counter-example if that is None."""

    path: Path
    word: str | None
    bounds: Span | None = None


def find_takes(folder: Path | str) -> dict[str, list[Path]]:
    """Each word's files."""
    takes: dict[str, list[Path]] = {}
    for source in find_sources(folder):
        if source.word is not None:
            takes.setdefault(source.word, []).append(source.path)
    return takes


def find_sources(folder: Path | str) -> list[Source]:
    """Every take and counter-example. A folder with none, unless it is an export, is an error."""
    subfolders = [path for path in _visible(Path(folder)) if path.is_dir()]
    manifest = Manifest.read(Path(folder))
    names = {_composed(entry.folder): entry.name for entry in manifest.words}
    bounds = {_composed(file): span for file, span in manifest.bounds.items()}
    sources = []
    for subfolder in subfolders:
        if files := recordings_in(subfolder):
            key = _composed(subfolder.name)
            word = None if key == COUNTER_EXAMPLES else names.get(key) or _named_after(subfolder)
            sources += [Source(file, word, bounds.get(_composed(f"{key}/{file.name}"))) for file in files]
    if not sources and not manifest.words:
        raise AudioError(
            f"{folder} holds no takes: put each word's recordings in a subfolder named after it."
        )
    return sources


def recordings_in(folder: Path) -> list[Path]:
    """The audio files directly inside a folder, with 2.wav before 10.wav."""
    return [path for path in _visible(folder) if not path.is_dir() and is_recording(path)]


def _visible(folder: Path) -> list[Path]:
    try:
        return sorted(
            (path for path in folder.iterdir() if not path.name.startswith(".")), key=_natural_order
        )
    except OSError as error:
        raise AudioError(f"Cannot read the folder {folder}: {error.strerror}.") from error


def _natural_order(path: Path) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), path.name), path.name


def _named_after(folder: Path) -> str:
    try:
        return word_name(folder.name)
    except VocabularyError as error:
        raise VocabularyError(f"Rename the folder {folder}. {error}") from error


def _composed(name: str) -> str:
    """macOS hands back file names decomposed."""
    return unicodedata.normalize("NFC", name)
