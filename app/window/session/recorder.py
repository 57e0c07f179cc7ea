"""Recording takes, one after another, with no clicks in between."""

from __future__ import annotations

from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from app.hearing.purposes import Purpose
from app.window.model.enrolment import Enrolment, Step, Strays, take_segmenter
from app.window.model.findings import signal_problems
from app.window.session.document import Document
from app.window.session.ears import Ears
from app.window.session.messages import Messages
from recognizer.audio.utterance import Utterance
from recognizer.review.checks import Problem
from recognizer.vocabulary import Vocabulary


class Saved(NamedTuple):
    step: Step
    take_id: int
    problems: list[Problem]


class Recorder(QObject):
    changed = Signal()
    _heard = Signal(object)  # Utterance, from the hearing thread

    def __init__(self, document: Document, ears: Ears, messages: Messages) -> None:
        super().__init__()
        self.enrolment = Enrolment()
        self.saved: Saved | None = None  # the latest take of the latest enrolment
        self._document, self._ears, self._messages = document, ears, messages
        self._strays = Strays()
        self._heard.connect(self._keep, Qt.ConnectionType.QueuedConnection)
        document.opened.connect(self.forget)
        document.changed.connect(self._follow_vocabulary)
        ears.broke.connect(self.stop)

    @property
    def active(self) -> bool:
        return self.enrolment.step is not None

    def start(self, enrolment: Enrolment) -> None:
        self.saved, self._strays = None, Strays()
        self._go_to(enrolment)

    def stop(self) -> None:
        self._go_to(Enrolment())

    def forget(self) -> None:
        self.start(Enrolment())

    def skip_word(self) -> None:
        if step := self.enrolment.step:
            self._go_to(self.enrolment.without(step.word))

    def redo_latest(self) -> None:
        if self.saved:
            self.start(self.enrolment.again(self.saved.step, self.saved.take_id))

    def _go_to(self, enrolment: Enrolment) -> None:
        before, self.enrolment = self.enrolment.step, enrolment
        step = enrolment.step
        if (step is None) != (before is None):
            self._ears.want("recording", step and Purpose(take_segmenter, self._heard.emit))
        if step and (before is None or before.word != step.word):
            self._document.word_wanted.emit(step.word)
        self.changed.emit()

    def _keep(self, utterance: Utterance) -> None:
        step = self.enrolment.step
        if step is None:
            return
        if self._strays.is_stray(utterance):
            self._messages.note.emit(
                "Passed over a click or a faint sound. If that was the word, say it again."
            )
            return

        def save(vocabulary: Vocabulary) -> Saved:
            with vocabulary.edit(f"Record a take of “{step.word}”"):
                if step.replaces and step.replaces in {take.id for take in vocabulary.takes()}:
                    vocabulary.remove_take(step.replaces)
                take = vocabulary.add_take(step.word, utterance.audio)
            return Saved(step, take.id, signal_problems(vocabulary, take))

        self.saved = None
        self._document.edit(save, self._show, self._fail)
        self._go_to(self.enrolment.advanced())

    def _show(self, saved: Saved) -> None:
        self.saved = saved
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.forget()
        self._messages.error.emit(f"The take was not saved. {message}")

    def _follow_vocabulary(self) -> None:
        contents, step = self._document.contents, self.enrolment.step
        if self.saved and (
            self.saved.take_id not in contents.takes or self.saved.step.word not in contents.words
        ):
            self.saved = None
            self.changed.emit()
        if step and step.word not in contents.words:  # renamed or deleted: another take would bring it back
            self._go_to(
                Enrolment(tuple(each for each in self.enrolment.steps if each.word in contents.words))
            )
