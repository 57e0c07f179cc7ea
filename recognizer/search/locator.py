"""Where the speech is in each take."""

from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.rule import EndpointRule
from recognizer.vocabulary import Take


class Locator:
    """Looks once for a take's speech, which its checks, its template and its comparisons all need."""

    def __init__(self) -> None:
        self._spans: dict[tuple[EndpointRule, Take], Span | None] = {}

    def utterance(self, rule: EndpointRule, take: Take, audio: Audio) -> Utterance | None:
        """The speech in `audio`, which is the take's; None if the rule finds none."""
        if (rule, take) not in self._spans:
            self._spans[rule, take] = take.bounds or rule.locate(audio)
        span = self._spans[rule, take]
        return Utterance(audio, *span) if span else None
