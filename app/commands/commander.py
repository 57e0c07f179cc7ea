"""Deciding whether a recognised word may act."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol

from app.commands.action import Action, ActionError, Kind, Outcome
from app.commands.approval import is_approved
from recognizer.vocabulary import Vocabulary

AWAKE_S = 8.0  # after the wake word, and again after each command


class Desktop(Protocol):
    def perform(self, action: Action) -> Future[Outcome]:
        """Start to carry out an action, and return at once."""


class Commander:
    """Call `obey` from the listening thread; it returns at once, and the outcome follows."""

    def __init__(
        self, vocabulary: Vocabulary, desktop: Desktop, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.enabled = True  # the master switch
        self.paused = False
        self._vocabulary = vocabulary
        self._desktop = desktop
        self._clock = clock
        self._awake_until = -math.inf

    def obey(self, word: str | None, *, addressed: bool = False) -> Future[Outcome] | None:
        """Do what an accepted word asks; None if it asks nothing, or listening is paused.

        `addressed` stands in for the wake word, as when a push-to-talk key is held.
        """
        if word is None:
            return None
        wake_word = self._vocabulary.wake_word
        stored = next((entry.action for entry in self._vocabulary.words() if entry.name == word), None)
        if word == wake_word:
            self._awake_until = self._clock() + AWAKE_S
        if stored is None:
            return _known(True, "Ready for a command") if word == wake_word and not self.paused else None
        try:
            action = Action.from_json(stored)
        except ActionError as error:
            return _known(False, str(error))
        if self.paused and not addressed and action.kind not in (Kind.RESUME, Kind.TOGGLE):
            return None
        if not self.enabled:
            return _known(False, "Actions are switched off")
        if not is_approved(self._vocabulary, word, action):
            return _known(False, "Action has not been approved")
        if wake_word is not None and not addressed and self._clock() > self._awake_until:
            return _known(False, f"Say “{wake_word}” first")
        self._awake_until = self._clock() + AWAKE_S
        return self.perform(action)

    def perform(self, action: Action) -> Future[Outcome]:
        """Do it, with no questions asked."""
        if action.kind in (Kind.PAUSE, Kind.RESUME, Kind.TOGGLE):
            self.paused = action.kind is Kind.PAUSE or (action.kind is Kind.TOGGLE and not self.paused)
            return _known(True, "Listening paused" if self.paused else "Listening resumed")
        return self._desktop.perform(action)


def _known(ok: bool, message: str) -> Future[Outcome]:
    future: Future[Outcome] = Future()
    future.set_result(Outcome(ok, message))
    return future
