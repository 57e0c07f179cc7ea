"""What every endpoint rule offers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio, Span
from recognizer.endpoints.voice import Voice

LONGEST_UTTERANCE_S = 4.0  # a phrase of 3 s, said slowly
LONGEST_BREATH_S = 8.0  # a dozen commands in a row
PHRASE_PAUSE_S = 0.7  # the longest pause within one phrase
MARGIN_BEFORE_S = 0.5  # enough background to measure the noise by
MARGIN_AFTER_S = 0.2


class Breath(NamedTuple):
    """A span of the input, with what the network heard in it and around it."""

    start: float
    end: float
    voice: Voice
    loud_db: float  # the background's loud moments, against the voice's level
    lately_db: float  # the same for the loudest moment shortly before it
    cut_short: bool = False  # the voice went on for longer than a breath may


@dataclass(frozen=True, eq=False)
class Detection:
    """What a stretch of input added: the utterances that ended in it, and the evidence.

    `trace` has a row for each analysis block: its time in seconds from the start of the
    input, the rule's measure, the start threshold and the end threshold. `expected` is a span
    that will be reported shortly, unless the speech goes on. A rule that heeds prominence also gives
    `levels`: rows of a time, the input's level and the background's loud level, in decibels.
    """

    spans: tuple[Span | Breath, ...] = ()
    trace: Floats = field(default_factory=lambda: np.empty((0, 4)))
    expected: Span | Breath | None = None
    levels: Floats = field(default_factory=lambda: np.empty((0, 3)))


class Detector(Protocol):
    """One pass over one input. The result does not depend on how the input is cut into blocks."""

    @property
    def speaking_since(self) -> float | None:
        """When the utterance now under way began; None in a pause."""

    @property
    def busy(self) -> bool:
        """Whether anything is under way that could end as an utterance."""
        return self.speaking_since is not None

    def push(self, samples: Floats) -> Detection:
        """Take the next samples, at the rule's rate."""

    def finish(self) -> Detection:
        """End the input, and with it any utterance under way."""

    def claim(self, span: Span) -> None:
        """Learn that the latest span, ended or only expected, was a command. Most rules need not know."""
        return


class EndpointRule(Protocol):
    """A frozen dataclass of settings."""

    @property
    def rate(self) -> int:
        """The sample rate that the rule works at."""

    @property
    def measure(self) -> str:
        """The name of what the trace shows, such as "V/C"."""

    def detector(self) -> Detector:
        """Start listening to a stream. No span is longer than LONGEST_UTTERANCE_S, unless it is a breath."""

    def locate(self, audio: Audio) -> Span | None:
        """The one word or phrase in a recording of any rate, which may have no margins at all."""
