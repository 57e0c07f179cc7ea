from dataclasses import dataclass, replace
from math import log

import pytest

from recognizer.judging.calibration import Calibrated
from recognizer.judging.decision import Evidence, Judge, Margin, Match, verdict


@dataclass(frozen=True)
class Believing(Judge):
    chance: float

    def log_odds(self, evidence):
        return log(self.chance / (1 - self.chance))


def match(distance, word_id=1):
    return Match(word_id, distance, (distance,) * 3, 1, distance)


USUAL = Evidence(match(0.25), (match(0.5, 2),), spread=0.25, length_ratio=1.0, signal_to_noise_db=30.0)


@pytest.mark.parametrize(
    ("strictness", "needed"), [(0, 0.06), (0.25, 0.26), (0.5, 0.67), (0.75, 0.92), (1, 0.985)]
)
def test_strictness_asks_for_the_documented_confidence(strictness, needed):
    assert verdict(Believing(needed + 0.006), USUAL, strictness) == (pytest.approx(needed + 0.006), None)
    assert verdict(Believing(needed - 0.006), USUAL, strictness)[1]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({}, "not close enough to any word"),
        ({"length_ratio": 3}, "much longer than the nearest word"),
        ({"length_ratio": 0.3}, "much shorter than the nearest word"),
        ({"signal_to_noise_db": 8}, "too much noise to be sure"),
        ({"rivals": (match(0.26, 2),)}, "too close to another word"),
        ({"rivals": (match(0.26, None),)}, "too like a counter-example"),
        ({"rivals": (match(0.2, None),)}, "nearer to a counter-example"),
    ],
)
def test_a_rejection_gives_its_likeliest_cause(change, reason):
    assert verdict(Believing(0.2), replace(USUAL, **change), 0.5)[1] == reason


@pytest.mark.parametrize("judge", [Calibrated(), Margin()])
@pytest.mark.parametrize("worse", [{"nearest": match(0.35)}, {"rivals": (match(0.26, 2),)}, {"spread": 0.15}])
def test_weaker_evidence_lowers_the_confidence(judge, worse):
    assert judge.log_odds(replace(USUAL, **worse)) < judge.log_odds(USUAL)


def test_a_near_tie_is_doubtful_but_the_published_method_rejects_nothing():
    tie = replace(USUAL, rivals=(match(0.251, 2), match(0.9, 3), match(0.9, 4)))
    confidence, reason = verdict(Margin(rejects=False), tie, 1)
    assert (confidence, reason) == (pytest.approx(0.5, abs=0.1), None)
