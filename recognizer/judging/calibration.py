"""A judge whose confidence is a probability: logistic regression, fitted by scripts/fit/judge.py."""

import json
from dataclasses import dataclass
from functools import cache
from math import log

from recognizer.judging.decision import Evidence, Judge
from recognizer.shipped.paths import RESOURCES

WEIGHTS = "judge.json"
UNRELATED = 0.55  # the usual distance to an unrelated word; it stands in for a missing rival
USUAL_SPREAD, LEAST_SPREAD, MOST_SPREAD = 0.25, 0.12, 0.45
QUIET_DB = 35.0  # any quieter makes no difference


@dataclass(frozen=True)
class Calibrated(Judge):
    """Fitted to the standard engine's distances."""

    weights: str = WEIGHTS  # among the resources, or a full path

    def log_odds(self, evidence: Evidence) -> float:
        weights = _load(self.weights)
        return sum(weights[name] * value for name, value in clues(evidence).items())


def clues(evidence: Evidence) -> dict[str, float]:
    embedding, cepstra, oscillations = evidence.nearest.streams
    rivals = [rival.distance for rival in evidence.rivals[:4]]
    spread = min(max(evidence.spread or USUAL_SPREAD, LEAST_SPREAD), MOST_SPREAD)
    return {
        "constant": 1.0,
        "embedding": log(embedding),
        "cepstra": log(cepstra),
        "oscillations": log(oscillations),
        "rival": log(min([*rivals, UNRELATED])),
        "few rivals": 1 / (1 + len(rivals)),
        "spread": log(spread),
        "one take": float(evidence.spread is None),
        "noise": (QUIET_DB - min(evidence.signal_to_noise_db, QUIET_DB)) / 10,
    }


@cache
def _load(name: str) -> dict[str, float]:
    return json.loads((RESOURCES / name).read_text(encoding="utf-8"))
