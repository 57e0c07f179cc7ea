"""A near miss that does not depend on how the shipped judge was fitted."""

from dataclasses import dataclass, replace

import numpy as np

from recognizer.audio import Audio, Span
from recognizer.engines import ENGINES
from recognizer.judging.calibration import Calibrated
from tests.demo_takes import sample
from tests.signals import noise

RATE = 16_000


@dataclass(frozen=True)
class Doubting(Calibrated):
    """It rejects everything."""

    consults: bool = True

    def log_odds(self, evidence):
        return -1.0

    def is_in_doubt(self, evidence):
        return self.consults


def doubting(*, consults=True):
    engine, judge = ENGINES["standard"], Doubting(consults=consults)
    return replace(engine, judge=judge, second_opinion=replace(engine.second_opinion, judge=judge))


def near_miss(lead_s=0.5):
    """The start of "lights on" with the end of "stop", in a quiet room; and where that end lies."""
    right, wrong = (_trimmed(sample(word).samples) for word in ("lights on", "stop"))
    right, wrong = right[: len(right) * 6 // 10], wrong[len(wrong) * 6 // 10 :]
    samples = np.pad(np.concatenate([right, wrong]), (round(lead_s * RATE), RATE))
    join = lead_s + len(right) / RATE
    audio = Audio(samples + noise(len(samples) / RATE, RATE, 3e-4), RATE)
    return audio, Span(join - 0.1, join + len(wrong) / RATE + 0.15)


def _trimmed(samples):
    loud = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())
    return samples[loud[0] : loud[-1]]
