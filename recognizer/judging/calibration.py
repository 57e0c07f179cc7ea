"""A judge whose confidence is a probability, fitted by scripts/fit/judge.py on the listener's own cuts."""

import json
from dataclasses import dataclass
from functools import cache
from math import log

import numpy as np

from recognizer.endpoints.voiced import voiced
from recognizer.judging.decision import Evidence, Judge
from recognizer.shipped.paths import RESOURCES

WEIGHTS = "judge.json"
# For the embedding, the cepstra and the oscillations:
UNRELATED = (0.8, 0.8, 1.4)  # the usual distance to an unrelated word; it stands in for a missing rival
USUAL_SPREAD = (0.2, 0.32, 1.0)  # between a word's own takes
FLOOR = 0.1  # under this, the embedding's distances mean little
# An unsure network, or another length, excuses some distance. Without a limit it would excuse a knock.
CLEAR, MURKY = 0.8, 0.6
MOST_STRETCH = 0.5
FLUENT = (0.1, 0.5)  # stops make dips even in fluent speech, so half its joins running on is enough
QUIET_DB = 35.0  # any quieter makes no difference


@dataclass(frozen=True)
class Calibrated(Judge):
    """Logistic regression on the standard engine's clues."""

    weights: str = WEIGHTS  # among the resources, or a full path
    near, close_rival = 1.3, 1.12  # the fused distances level off, so their ratios are smaller

    def log_odds(self, evidence: Evidence) -> float:
        weights = _load(self.weights)
        return sum(weights[name] * value for name, value in clues(evidence).items())

    def signal_to_noise_db(self, evidence: Evidence) -> float:
        return voiced(evidence.utterance).signal_to_noise_db


def clues(evidence: Evidence) -> dict[str, float]:
    heard, rivals = voiced(evidence.utterance), evidence.rivals[:4]
    nearest = evidence.nearest.streams
    rival = np.min([UNRELATED, *(each.streams[:3] for each in rivals)], axis=0)
    usual = np.array(USUAL_SPREAD)
    spread = np.clip((evidence.spreads or USUAL_SPREAD)[:3], usual / 2.5, usual * 2)
    stretch = log(evidence.length_ratio)
    fluent = float(np.interp(heard.fluency, FLUENT, (0, 1)))
    return {
        "constant": 1.0,
        "embedding": log(nearest[0] + FLOOR),
        "cepstra": log(nearest[1]),
        "oscillations": log(nearest[2]),
        "rival by embedding": log(rival[0] + FLOOR),
        "rival by cepstra": log(rival[1]),
        "few rivals": 1 / (1 + len(rivals)),
        "spread by embedding": log(spread[0] + FLOOR),
        "spread by cepstra": log(spread[1]),
        "one take": float(evidence.spread is None),
        "noise": _shortfall(heard.signal_to_noise_db),
        "background": _shortfall(-heard.background_db),
        "unclear": 10 * (CLEAR - min(max(heard.sureness, MURKY), CLEAR)) * (1 - fluent),
        "longer": min(max(0.0, stretch), MOST_STRETCH),
        "shorter": min(max(0.0, -stretch), MOST_STRETCH) * (1 - fluent),
        "fluent": fluent,
        "neighbours": float(heard.neighbours),
        "unexplained": min(heard.unexplained_s, 0.2) * 10,
    }


def _shortfall(decibels: float) -> float:
    return (QUIET_DB - min(max(decibels, 0.0), QUIET_DB)) / 10


@cache
def _load(name: str) -> dict[str, float]:
    return json.loads((RESOURCES / name).read_text(encoding="utf-8"))
