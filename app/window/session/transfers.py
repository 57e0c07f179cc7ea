"""Files in and out: importing, exporting and recognising them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from app.phrases import counted
from app.window.model.importing import Imported, import_files, import_folder, import_sources
from app.window.model.trials import Breaths, recognize_recording
from app.window.session.document import Document
from app.window.session.history import Entry, History
from app.window.session.matcher import Matcher
from app.window.session.messages import Messages
from app.window.tasks import Progress
from recognizer import folders
from recognizer.audio import read_audio
from recognizer.recognition import Recognizer
from recognizer.text import word_name


class Transfers:
    def __init__(self, document: Document, matcher: Matcher, history: History, messages: Messages) -> None:
        self._document, self._matcher, self._history, self._messages = document, matcher, history, messages

    def import_folder(self, folder: Path) -> None:
        self._import(partial(import_folder, self._document.vocabulary, folder), f"Importing {folder.name}")

    def import_files(self, word: str, paths: Sequence[Path]) -> None:
        vocabulary = self._document.vocabulary
        self._import(
            lambda progress: import_files(vocabulary, word_name(word), paths, progress), "Importing takes"
        )

    def import_sources(self, sources: Sequence[folders.Source]) -> None:
        self._import(partial(import_sources, self._document.vocabulary, sources), "Importing takes")

    def export(self, folder: Path) -> None:
        self._matcher.tasks.run(
            partial(folders.export, self._document.vocabulary, folder),
            lambda count: self._messages.note.emit(f"Exported {counted(count, 'take')} to {folder}."),
            label="Exporting",
        )

    def recognize(self, path: Path) -> None:
        """The results go to the history. A file never sets off an action."""

        def work(recognizer: Recognizer, progress: Progress) -> Breaths:
            return recognize_recording(recognizer, read_audio(path, warn=self._messages.error.emit), progress)

        def finish(breaths: Breaths) -> None:
            for results in breaths:
                self._history.add(Entry.of(results, path.name))

        self._matcher.run(work, finish, label=f"Recognising {path.name}")

    def _import(self, work: Callable[[Progress], Imported], label: str) -> None:
        def finish(imported: Imported) -> None:
            trouble = imported.errors or imported.warnings
            (self._messages.error if trouble else self._messages.note).emit(str(imported))
            if imported.words:
                self._document.word_wanted.emit(imported.words[0])

        self._matcher.tasks.run(
            work, lambda imported: self._document.edit(lambda _: imported, finish), label=label
        )
