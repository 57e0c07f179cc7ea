"""What every endpoint rule offers."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio, Span

LONGEST_UTTERANCE_S = 4.0  # a phrase of 3 s, said slowly
PHRASE_PAUSE_S = 0.7  # the longest pause within one phrase
MARGIN_BEFORE_S = 0.5  # enough background to measure the noise by
MARGIN_AFTER_S = 0.2  # less than any rule's closing pause, so it has always arrived


@dataclass(frozen=True, eq=False)
class Detection:
    """What a stretch of input added: the utterances that ended in it, and the evidence.

    `trace` has a row for each analysis block: its time in seconds from the start of the
    input, the rule's measure, the start threshold and the end threshold. `expected` is a span
    that will be reported shortly, unless the speech goes on.
    """

    spans: tuple[Span, ...] = ()
    trace: Floats = field(default_factory=lambda: np.empty((0, 4)))
    expected: Span | None = None


class Detector(Protocol):
    """One pass over one input. The result does not depend on how the input is cut into blocks."""

    @property
    def speaking_since(self) -> float | None:
        """When the utterance now under way began; None in a pause."""

    def push(self, samples: Floats) -> Detection:
        """Take the next samples, at the rule's rate."""

    def finish(self) -> Detection:
        """End the input, and with it any utterance under way."""


class EndpointRule(Protocol):
    """A frozen dataclass of settings."""

    @property
    def rate(self) -> int:
        """The sample rate that the rule works at."""

    @property
    def measure(self) -> str:
        """The name of what the trace shows, such as "V/C"."""

    def detector(self) -> Detector:
        """Start listening to a stream. No span is longer than LONGEST_UTTERANCE_S."""

    def locate(self, audio: Audio) -> Span | None:
        """The one word or phrase in a recording of any rate, which may have no margins at all."""
