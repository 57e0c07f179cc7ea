"""What the Alignment view asks of its worker."""

from __future__ import annotations

from dataclasses import dataclass

from app.comparison import Comparison, Recording, compare
from app.window.tasks import Progress
from app.window.views.sources import Key, Source
from recognizer.errors import VocabularyError
from recognizer.recognition import Recognizer, Result


@dataclass(frozen=True, eq=False)
class Inspection:
    """`result` and `runner_up` are there only when the second recording was left to the recognizer."""

    comparison: Comparison
    result: Result | None = None
    runner_up: Comparison | None = None


def inspect(
    recognizer: Recognizer, sources: dict[Key, Source], first: Key, second: Key | None, progress: Progress
) -> Inspection:
    """Align `first` with `second`, or else with the nearest takes of the two nearest words."""
    engine = recognizer.engine

    def recording(key: Key) -> Recording:
        return Recording.of(sources[key].label, sources[key].utterance(recognizer.vocabulary, engine))

    heard = recording(first)
    if second is not None:
        return Inspection(compare(engine, heard, recording(second)))
    recognizer.refresh(progress)
    result = (
        recognizer.recognize_take(first) if isinstance(first, int) else recognizer.recognize(heard.utterance)
    )
    nearest = [each.take_id for each in result.candidates if each.take_id in sources][:2]
    if not nearest:
        raise VocabularyError("There is no take to align this with yet. Record one, and it appears here.")
    winner, *others = (compare(engine, heard, recording(take_id)) for take_id in nearest)
    return Inspection(winner, result, others[0] if others else None)
