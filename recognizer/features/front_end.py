"""What every front end offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from recognizer.arrays import Floats
from recognizer.utterance import Utterance


@dataclass(frozen=True, eq=False)
class Features:
    """One stream of one utterance or take.

    `vectors` is (frames, values), float32, with at least one frame. `times` is each frame's
    centre, in seconds within the utterance's audio.
    """

    vectors: Floats
    times: Floats


class FrontEnd(ABC):
    """A frozen dataclass of settings, whose `repr` keys the feature cache."""

    @abstractmethod
    def extract(self, utterance: Utterance) -> Features:
        """The features of an utterance whose audio is at the engine's rate."""

    def compared(
        self, heard: Features, templates: Sequence[Features], utterance: Utterance | None
    ) -> tuple[Floats, list[Floats]]:
        """The vectors to match. A front end may adapt them here to what was heard, frame for frame."""
        return heard.vectors, [template.vectors for template in templates]
