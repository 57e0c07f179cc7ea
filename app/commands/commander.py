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
PAUSING = (Kind.PAUSE, Kind.RESUME, Kind.TOGGLE)
WITHHELD = Outcome(False, "Not done, since another word of the chain could not act")

_Meaning = Action | Outcome | None  # something to do, an answer that is already known, or nothing


class Desktop(Protocol):
    def perform(self, action: Action, after: Future[Outcome] | None = None) -> Future[Outcome]:
        """Return at once, and carry out an action: with `after`, only when that has succeeded."""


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

    def obey(self, *words: str | None, addressed: bool = False) -> list[Future[Outcome] | None]:
        """Do what the words of one breath ask, in turn. If any is refused, none acts.

        A word's outcome is None if it asks nothing, or listening is paused. `addressed` stands in for
        the wake word, as when a push-to-talk key is held.
        """
        meanings: list[_Meaning] = []
        paused = self.paused
        for word in words:
            meanings.append(meaning := self._meaning(word, paused, addressed))
            paused = _paused_after(meaning, paused)
        if any(isinstance(each, Outcome) and not each.ok for each in meanings):
            meanings = [WITHHELD if isinstance(each, Action) else each for each in meanings]
        outcomes: list[Future[Outcome] | None] = []
        latest = None  # on the desktop
        for meaning in meanings:
            if isinstance(meaning, Action):
                self._awake_until = self._clock() + AWAKE_S
                outcomes.append(self.perform(meaning, latest))
                latest = latest if meaning.kind in PAUSING else outcomes[-1]
            else:
                outcomes.append(_known(meaning) if meaning else None)
        return outcomes

    def perform(self, action: Action, after: Future[Outcome] | None = None) -> Future[Outcome]:
        """Do it, with no questions asked."""
        if action.kind in PAUSING:
            self.paused = _paused_after(action, self.paused)
            return _known(Outcome(True, "Listening paused" if self.paused else "Listening resumed"))
        return self._desktop.perform(action, after)

    def _meaning(self, word: str | None, paused: bool, addressed: bool) -> _Meaning:
        if word is None:
            return None
        wake_word = self._vocabulary.wake_word
        stored = next((entry.action for entry in self._vocabulary.words() if entry.name == word), None)
        if word == wake_word:
            self._awake_until = self._clock() + AWAKE_S
        if stored is None:
            return Outcome(True, "Ready for a command") if word == wake_word and not paused else None
        try:
            action = Action.from_json(stored)
        except ActionError as error:
            return Outcome(False, str(error))
        if paused and not addressed and action.kind not in (Kind.RESUME, Kind.TOGGLE):
            return None
        if not self.enabled:
            return Outcome(False, "Actions are switched off")
        if not is_approved(self._vocabulary, word, action):
            return Outcome(False, "Action has not been approved")
        if wake_word is not None and not addressed and self._clock() > self._awake_until:
            return Outcome(False, f"Say “{wake_word}” first")
        return action


def _paused_after(meaning: _Meaning, paused: bool) -> bool:
    if not isinstance(meaning, Action) or meaning.kind not in PAUSING:
        return paused
    return meaning.kind is Kind.PAUSE or (meaning.kind is Kind.TOGGLE and not paused)


def _known(outcome: Outcome) -> Future[Outcome]:
    future: Future[Outcome] = Future()
    future.set_result(outcome)
    return future
