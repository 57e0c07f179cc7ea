"""From files to takes."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from recognizer.audio import Audio, read_audio
from recognizer.errors import AudioError
from recognizer.folders.layout import Source, find_sources
from recognizer.folders.manifest import Manifest
from recognizer.limits import LONGEST_TAKE_S
from recognizer.vocabulary import Take, Vocabulary

_SAVED_TOGETHER = 12  # a transaction waits for the disk, and other threads wait for the transaction


@dataclass(frozen=True, eq=False)
class Enrolled:
    """What became of one file. With neither `take` nor `error`, the vocabulary had it already."""

    path: Path
    word: str | None
    take: Take | None = None
    audio: Audio | None = None
    error: str | None = None


def enroll(vocabulary: Vocabulary, folder: Path | str) -> Generator[Enrolled, None, None]:
    """Add a folder's words and takes as one undo step, while the result is iterated over.

    Each file is reported once it is safely on the disk. Close the iterator to stop early.
    """
    sources = find_sources(folder)
    with vocabulary.undo_step(f"Import {Path(folder).absolute().name}"):
        _adopt(vocabulary, Manifest.read(Path(folder)))
        yield from enroll_files(vocabulary, sources)


def enroll_files(vocabulary: Vocabulary, sources: Iterable[Source]) -> Generator[Enrolled, None, None]:
    """As `enroll`, for files from anywhere. One that cannot be read does not stop the rest."""
    remaining = iter(sources)
    matched: set[int] = set()  # each take stands for one file, so that an export's twins both come back
    with vocabulary.undo_step("Import recordings"):
        while batch := [(source, _read(source)) for source in islice(remaining, _SAVED_TOGETHER)]:
            with vocabulary.edit("Import recordings"):
                saved = [_save(vocabulary, source, read, matched) for source, read in batch]
            yield from saved


def _read(source: Source) -> Enrolled:
    try:
        return Enrolled(source.path, source.word, audio=read_audio(source.path, longest_s=LONGEST_TAKE_S))
    except AudioError as error:
        return Enrolled(source.path, source.word, error=str(error))


def _save(vocabulary: Vocabulary, source: Source, read: Enrolled, matched: set[int]) -> Enrolled:
    if read.audio is None:
        return read
    if unmatched := set(vocabulary.copies(source.word, read.audio)) - matched:
        matched.add(min(unmatched))
        return read
    bounds = source.bounds
    if bounds and not 0 <= bounds.start < bounds.end <= read.audio.duration:
        bounds = None  # the file was edited after it was exported
    if source.word is None:
        take = vocabulary.add_counter_example(read.audio, bounds)
    else:
        take = vocabulary.add_take(source.word, read.audio, bounds)
    matched.add(take.id)
    return replace(read, take=take)


def _adopt(vocabulary: Vocabulary, manifest: Manifest) -> None:
    """Create an export's words, with their settings. Words that exist already keep their own."""
    with vocabulary.edit("Import words"):
        known = {word.name for word in vocabulary.words()} if manifest.words else set()
        for entry in manifest.words:
            if entry.name not in known:
                known.add(vocabulary.add_word(entry.name).name)
                vocabulary.set_strictness(entry.name, entry.strictness)
                vocabulary.set_action(entry.name, entry.action)
                if entry.name == manifest.wake_word and vocabulary.wake_word is None:
                    vocabulary.set_wake_word(entry.name)
