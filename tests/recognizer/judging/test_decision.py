from dataclasses import dataclass, replace
from math import log

import numpy as np
import pytest

from recognizer import ENGINES, Audio
from recognizer.audio.utterance import Utterance
from recognizer.judging.calibration import Calibrated
from recognizer.judging.company import supports
from recognizer.judging.decision import Evidence, Judge, Margin, Match, verdict
from tests.demo_takes import take_audio


@dataclass(frozen=True)
class Believing(Judge):
    chance: float

    def log_odds(self, evidence):
        return log(self.chance / (1 - self.chance))


def match(distance, word_id=1):
    return Match(word_id, distance, (distance,) * 3, 1, distance)


CLEAN = ENGINES["standard"].utterance(take_audio("stop"))
HISS = np.random.default_rng(0).normal(0, CLEAN.speech.samples.std(), len(CLEAN.audio.samples))
NOISY = replace(CLEAN, audio=Audio((CLEAN.audio.samples + HISS).astype(np.float32), CLEAN.audio.rate))
USUAL = Evidence(match(0.25), (match(0.5, 2),), 0.25, length_ratio=1.0, utterance=CLEAN, spreads=(0.25,) * 3)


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
        ({"utterance": NOISY}, "too much noise to be sure"),
        ({"rivals": (match(0.26, 2),)}, "too close to another word"),
        ({"rivals": (match(0.26, None),)}, "too like a counter-example"),
        ({"rivals": (match(0.2, None),)}, "nearer to a counter-example"),
    ],
)
def test_a_rejection_gives_its_likeliest_cause(change, reason):
    assert verdict(Believing(0.2), replace(USUAL, **change), 0.5)[1] == reason


@pytest.mark.parametrize("judge", [Calibrated(), Margin()])
@pytest.mark.parametrize(
    "worse",
    [{"nearest": match(0.35)}, {"rivals": (match(0.26, 2),)}, {"spread": 0.15, "spreads": (0.15,) * 3}],
)
def test_weaker_evidence_lowers_the_confidence(judge, worse):
    assert judge.log_odds(replace(USUAL, **worse)) < judge.log_odds(USUAL)


def test_a_near_tie_is_doubtful_but_the_published_method_rejects_nothing():
    tie = replace(USUAL, rivals=(match(0.251, 2), match(0.9, 3), match(0.9, 4)))
    confidence, reason = verdict(Margin(rejects=False), tie, 1)
    assert (confidence, reason) == (pytest.approx(0.5, abs=0.1), None)


def test_a_lone_word_gets_no_support():
    assert supports([3.0]) == supports([-3.0]) == [0.0]


def test_support_follows_bayes_rule():
    # Beside one certain command the odds on a chain are 1/3 * 0.99/0.3 = 11/10, so the other word was said
    # with a chance of (11 * 0.99 + 10 * 0.3) / 21 = 0.6614, where the judge had assumed odds of 13/7.
    assert supports([0.0, 20.0])[0] == pytest.approx(log(0.6614 / 0.3386 * 7 / 13), abs=1e-3)
    # Beside a certain stray they are 1/3 * 0.01/0.7 = 1/210, and the chance is 0.3033.
    assert supports([0.0, -20.0])[0] == pytest.approx(log(0.3033 / 0.6967 * 7 / 13), abs=1e-3)


def test_a_knock_is_not_excused_for_being_unlike_any_speech():
    knock = np.pad(np.random.default_rng(0).normal(0, 0.2, 1600) * np.exp(-np.arange(1600) / 500), 8000)
    heard = Utterance(Audio((knock + HISS[: len(knock)] / 20).astype(np.float32), 16000), 0.5, 0.6)
    far = replace(USUAL, nearest=match(0.65), rivals=(match(0.7, 2),), utterance=heard, length_ratio=0.15)
    assert verdict(Calibrated(), far, 0.5)[0] < 0.1
