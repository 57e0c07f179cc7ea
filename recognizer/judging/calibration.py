"""A judge whose confidence is a probability, fitted by scripts/fit/judge.py on the listener's own cuts."""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np

from recognizer.endpoints.analysed import Analysed, analysed
from recognizer.judging.confidence_features import clues
from recognizer.judging.decision import Case, Evidence, Judge
from recognizer.shipped.paths import RESOURCES

WEIGHTS = "judge.json"
DOUBTFUL = (-4.0, 3.5)  # log odds; above that, asking seldom changes a verdict
CLEAR_DB = 14.0  # over the room's loud moments; with less, Whisper hears the talker too and is no help
CONTENDING = 1.25  # a rival's distance over the nearest word's


@dataclass(frozen=True)
class Calibrated(Judge):
    """The odds against a word are the sum of three: that another word was said, a near miss, or another tone.

    Each is logistic in its own clues, so a fine match on the whole cannot buy off one bad syllable.
    """

    weights: str = WEIGHTS  # among the resources, or a full path
    opinion: str = "first"  # or "second", which weighs Whisper's stream too
    near, close_rival = 1.3, 1.12  # the fused distances level off, so their ratios are smaller

    def log_odds(self, evidence: Evidence) -> float:
        found, risks = clues(evidence), _load(self.weights)[self.opinion].values()
        against = [-sum(slope * found.get(name, 0.0) for name, slope in risk.items()) for risk in risks]
        return -float(np.logaddexp.reduce(against))

    def is_in_doubt(self, case: Case) -> bool:
        evidence, heard = case.evidence, case.evidence.utterance
        if isinstance(heard, Analysed):  # from a listener
            return DOUBTFUL[0] < case.log_odds < DOUBTFUL[1] and heard.background_db < -CLEAR_DB
        # A rejected recording should still name the right word. All day, over a radio, that is not worth it.
        contested = any(each.distance < CONTENDING * evidence.nearest.distance for each in evidence.rivals)
        return case.log_odds < DOUBTFUL[1] and (contested or case.log_odds > DOUBTFUL[0])

    def signal_to_noise_db(self, evidence: Evidence) -> float:
        return analysed(evidence.utterance).signal_to_noise_db


@cache
def _load(name: str) -> dict[str, dict[str, dict[str, float]]]:
    return json.loads((RESOURCES / name).read_text(encoding="utf-8"))
