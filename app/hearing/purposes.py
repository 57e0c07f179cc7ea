"""What the sound is wanted for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.commands import Commander, Outcome
from recognizer.endpoints.segmenter import Segmenter
from recognizer.listener import Listener
from recognizer.recognition import Recognizer, Result


@dataclass(frozen=True, eq=False)
class Purpose:
    """The loop calls `begin` for each unbroken stream.

    `deliver` gets each utterance that a segmenter finds, or a listener's results, a breath's at a time.
    """

    begin: Callable[[], Segmenter | Listener]
    deliver: Callable[[Any], object] = lambda _: None


class Answer(NamedTuple):
    """What was heard, and what comes of it: None if it asked for nothing, or listening is paused."""

    result: Result
    outcome: Future[Outcome] | None


def listening(
    recognizer: Recognizer, answered: Callable[[list[Answer]], object], commander: Commander | None = None
) -> Purpose:
    """Recognise each breath, and with a `commander` obey it. A chain's answers come together."""
    return Purpose(lambda: Listener(recognizer), lambda results: answered(answers_to(results, commander)))


def answers_to(
    results: Sequence[Result], commander: Commander | None, *, addressed: bool = False
) -> list[Answer]:
    words = [each.word for each in results]
    outcomes = commander.obey(*words, addressed=addressed) if commander else [None] * len(words)
    return [Answer(*each) for each in zip(results, outcomes, strict=True)]
