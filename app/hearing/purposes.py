"""What the sound is wanted for."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.commands import Commander, Outcome
from recognizer.endpoints.segmenter import Segmenter
from recognizer.listener import Listener
from recognizer.recognition import Recognizer, Result


@dataclass(frozen=True, eq=False)
class Purpose:
    """`begin` is called for each unbroken stream, and `deliver` with each thing found, by the loop."""

    begin: Callable[[], Segmenter | Listener]
    deliver: Callable[[Any], object] = lambda _: None


class Answer(NamedTuple):
    """What was heard, and what comes of it: None if it asked for nothing, or listening is paused."""

    result: Result
    outcome: Future[Outcome] | None


def listening(
    recognizer: Recognizer, answered: Callable[[Answer], object], commander: Commander | None = None
) -> Purpose:
    """Recognise each utterance, and with a `commander` obey it."""

    def answer(result: Result) -> None:
        answered(Answer(result, commander.obey(result.word) if commander else None))

    return Purpose(lambda: Listener(recognizer), answer)
