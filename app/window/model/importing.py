"""Takes from files that the user brings."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from app.phrases import counted
from app.window.model.short_takes import clicks_in
from recognizer import folders
from recognizer.audio import Audio, read_audio
from recognizer.endpoints.rule import PHRASE_PAUSE_S
from recognizer.endpoints.segmenter import split
from recognizer.engines import DEFAULT_ENGINE, ENGINES
from recognizer.errors import AudioError
from recognizer.limits import LONGEST_TAKE_S
from recognizer.search.templates import Progress
from recognizer.vocabulary import Vocabulary


@dataclass
class Imported:
    words: list[str] = field(default_factory=list)  # one entry for each take added
    known: int = 0
    errors: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        words = set(self.words)
        subject = f"“{self.words[0]}”" if len(words) == 1 else counted(len(words), "word")
        parts = [f"Added {counted(len(self.words), 'take')} of {subject}." if words else "Nothing was added."]
        if self.known:
            parts.append(f"Left out {counted(self.known, 'take')} that the vocabulary already had.")
        if self.errors:
            parts.append(f"{counted(len(self.errors), 'file')} could not be used: {self.errors[0]}")
        return " ".join(parts)


def import_folder(vocabulary: Vocabulary, folder: Path, progress: Progress) -> Imported:
    """A folder of word folders, or one word's folder."""
    files = folders.recordings_in(folder)
    if files and not any(path.is_dir() and folders.recordings_in(path) for path in folder.iterdir()):
        return import_files(vocabulary, folder.name, files, progress)
    imported, total = Imported(), len(folders.find_sources(folder))
    with closing(folders.enroll(vocabulary, folder)) as enrolled:
        for done, each in enumerate(enrolled):
            if each.error:
                imported.errors.append(each.error)
            elif each.take is None:
                imported.known += 1
            elif each.word is not None:
                imported.words.append(each.word)
            progress(done, total)
    return imported


def import_files(vocabulary: Vocabulary, word: str, paths: Sequence[Path], progress: Progress) -> Imported:
    """Takes of one word. A file may hold several repetitions."""
    imported = Imported()
    with vocabulary.undo_step(f"Import takes of “{word}”"):
        for done, path in enumerate(paths):
            progress(done, len(paths))
            try:
                recording = read_audio(path)
            except AudioError as error:
                imported.errors.append(str(error))
                continue
            takes = clicks_in(recording) or [(each, None) for each in repetitions(recording)]
            if not takes:
                imported.errors.append(f"{path} holds no speech.")
            for audio, bounds in takes:
                progress(done, len(paths))
                if vocabulary.copies(word, audio):
                    imported.known += 1
                else:
                    vocabulary.add_take(word, audio, bounds)
                    imported.words.append(word)
    return imported


def repetitions(audio: Audio) -> list[Audio]:
    """Each repetition in a recording, with margins that stop short of its neighbours."""
    rule = ENGINES[DEFAULT_ENGINE].endpoints
    found = split(rule, audio)
    pauses = [(a.offset + a.end, b.offset + b.start) for a, b in pairwise(found)]
    one_phrase = not pauses or (len(pauses) == 1 and pauses[0][1] - pauses[0][0] < PHRASE_PAUSE_S)
    if one_phrase and audio.duration <= LONGEST_TAKE_S:
        return [audio] if found or rule.locate(audio) else []
    cuts = [0.0, *((start + end) / 2 for start, end in pauses), audio.duration]
    return [
        audio.between(max(first, each.offset), min(last, each.offset + each.audio.duration))
        for each, (first, last) in zip(found, pairwise(cuts), strict=False)
    ]
