"""Whether the nearest word was really said."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Evidence:
    """What a match showed. Distances are the engine's fused ones."""

    distance: float  # to the nearest word
    rivals: tuple[float, ...]  # to the next words, nearest first


class Judge(ABC):
    """A frozen dataclass that turns evidence into a confidence."""

    rejects = True

    @abstractmethod
    def confidence(self, evidence: Evidence) -> float:
        """The chance, from 0 to 1, that the nearest word was said."""


@dataclass(frozen=True)
class Margin(Judge):
    """Trusts a word by how far it stands out from the next; `rejects=False` accepts everything."""

    rejects: bool = True

    def confidence(self, evidence: Evidence) -> float:
        if not evidence.rivals:
            return 0.5
        lead = np.log(np.mean(evidence.rivals[:3]) / evidence.distance)
        return float(1 / (1 + np.exp(np.clip(-20 * (lead - 0.2), -30, 30))))
