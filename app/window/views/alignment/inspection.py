"""What the Alignment view asks of its worker."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from app.comparison import Comparison, Recording, compare
from app.window.tasks import Progress
from app.window.views.sources import Key, Source
from recognizer.errors import VocabularyError
from recognizer.matching.stretch import Stretch
from recognizer.recognition import Recognizer, Result


@dataclass(frozen=True, eq=False)
class Inspection:
    """`past` is the history's verdict; a take has none. `result` is the present one.

    `result` and `runner_up` are there only when the second recording was left to the recognizer.
    """

    comparison: Comparison
    past: Result | None
    result: Result | None
    runner_up: Comparison | None
    second_opinion: str | None  # the name of its stream, if it is installed
    mismatched_take: str | None  # what the take is called that a near miss differed from


def inspect(
    recognizer: Recognizer, sources: dict[Key, Source], first: Key, second: Key | None, progress: Progress
) -> Inspection:
    """Align `first` with `second`, or else with the nearest takes of the two nearest words."""
    engine = recognizer.engine.fullest

    def recording(key: Key) -> Recording:
        return Recording.of(sources[key].label, sources[key].utterance(recognizer.vocabulary, engine))

    heard, past = recording(first), first if isinstance(first, Result) else None
    against: list[Key]
    if second is None:
        recognizer.refresh(progress)
        result = _recognised(recognizer, first, heard, sources)
        against = [each.take_id for each in result.candidates[:2]]
    else:
        result, against = None, [second]
    # The mark is that of the verdict which the user was given, and holds for its nearest take alone.
    judged = past or result
    marks: dict[Key, Stretch] = (
        {judged.candidates[0].take_id: judged.mismatch} if judged and judged.mismatch else {}
    )
    winner, *others = (compare(engine, heard, recording(key), marks.get(key)) for key in against)
    return Inspection(
        winner,
        past,
        result,
        runner_up=others[0] if others else None,
        second_opinion=None if engine is recognizer.engine else engine.streams[-1].name,
        mismatched_take=next((sources[key].label for key in marks if key in sources), None),
    )


def _recognised(recognizer: Recognizer, key: Key, heard: Recording, sources: dict[Key, Source]) -> Result:
    result = recognizer.recognize_take(key) if isinstance(key, int) else recognizer.recognize(heard.utterance)
    listed = tuple(each for each in result.candidates if each.take_id in sources)
    if not listed:
        raise VocabularyError("There is no take to align this with yet. Record one, and it appears here.")
    return replace(result, candidates=listed)


def lead(winner: float, runner_up: float) -> float:
    """How much farther the runner-up is, in per cent, up to 1000: a take can be its own copy."""
    winner, runner_up = np.clip([winner, runner_up], 1e-9, 1e9)
    return min(1000.0, 100 * (runner_up / winner - 1))
