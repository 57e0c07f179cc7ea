"""Where the speech is in each take."""

from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.rule import EndpointRule
from recognizer.engines.engine import Engine
from recognizer.vocabulary import Take


class Locator:
    """Looks once for a take's speech, which its checks, its template and its comparisons all need."""

    def __init__(self) -> None:
        self._spans: dict[tuple[EndpointRule, bool, Take], Span | None] = {}

    def utterance(self, engine: Engine, take: Take, audio: Audio) -> Utterance | None:
        """The speech in `audio`, which is the take's; None if the engine finds none."""
        key = engine.endpoints, engine.short_sounds is None, take
        if key not in self._spans:
            self._spans[key] = take.bounds or engine.locate(audio)
        span = self._spans[key]
        return Utterance(audio, *span) if span else None
