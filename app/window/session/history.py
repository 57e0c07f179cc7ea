"""What has been heard, newest first. It is never written to the disk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from PySide6.QtCore import QObject, Signal

from app.commands import Outcome
from app.phrases import verdict
from app.window.model.chains import whole
from app.window.session.document import Document
from recognizer.folders.clicks import as_take
from recognizer.recognition import Result
from recognizer.vocabulary import Vocabulary

MOST_ENTRIES = 100  # each holds its audio
AFTERMATH = timedelta(seconds=3)
HOPELESS = 0.1  # a confidence


@dataclass(eq=False)
class Entry:
    """A word, a rejection or a whole chain; or one of a chain's `parts`."""

    result: Result
    file: str = ""  # empty if it came through the microphone
    time: datetime = field(default_factory=datetime.now)
    outcome: Outcome | None = None
    stored_as: int = 0  # the take that the user made of it, if any
    parts: tuple[Entry, ...] = ()

    @classmethod
    def of(cls, results: Sequence[Result], file: str = "") -> Entry:
        """For the results of one breath."""
        if (chain := results[0].chain) is None:
            return cls(results[0], file)
        return cls(whole(chain), file, parts=tuple(cls(part, file) for part in chain.placed))

    @property
    def label(self) -> str:
        part = "" if self.result.place is None else f"part {self.result.place + 1}, "
        return f"{self.time:%H:%M:%S} {part}{verdict(self.result)}"


class History(QObject):
    added = Signal(object)  # Entry
    featured = Signal(object)  # an added Entry that deserves the banner and the plots
    updated = Signal(object)  # Entry
    cleared = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._document = document
        document.opened.connect(self.clear)

    @property
    def rows(self) -> list[Entry]:
        """Every entry, with each chain followed by its parts."""
        return [each for entry in self.entries for each in (entry, *entry.parts)]

    def add(self, entry: Entry) -> None:
        self.entries = [entry, *self.entries[: MOST_ENTRIES - 1]]
        self.added.emit(entry)
        if not self._is_aftermath(entry):
            self.featured.emit(entry)

    def conclude(self, entry: Entry, outcome: Outcome) -> None:
        entry.outcome = outcome
        self.updated.emit(entry)

    def clear(self) -> None:
        self.entries = []
        self.cleared.emit()

    def teach(self, entry: Entry, word: str | None) -> None:
        """Store the utterance as a take of `word`, or with None as a counter-example."""
        if entry.result.utterance is None:
            return
        utterance = entry.result.utterance
        role = "a counter-example" if word is None else f"a take of “{word}”"

        def store(vocabulary: Vocabulary) -> None:
            audio, bounds = as_take(utterance)
            with vocabulary.edit(f"Add {role}"):
                # A second thought about one utterance replaces the first.
                if entry.stored_as in {take.id for take in vocabulary.takes()}:
                    vocabulary.remove_take(entry.stored_as)
                take = (
                    vocabulary.add_counter_example(audio, bounds)
                    if word is None
                    else vocabulary.add_take(word, audio, bounds)
                )
            entry.stored_as = take.id

        self._document.edit(store, lambda _: self.conclude(entry, Outcome(True, f"Kept as {role}")))

    def _is_aftermath(self, entry: Entry) -> bool:
        """A breath or a click just after a command should not wipe its answer off the screen."""
        if entry.file or entry.parts or entry.result.word is not None or entry.result.confidence > HOPELESS:
            return False
        return any(each.result.word and entry.time - each.time < AFTERMATH for each in self.entries)
