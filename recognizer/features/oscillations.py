"""Full oscillations of the smoothed signal: 29 values a frame."""

from dataclasses import dataclass

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.features.front_end import Features, FrontEnd

RATE = 22050  # the classes of length are counted in samples at this rate
FRAME = 368
WORD = 10_000


@dataclass(frozen=True)
class ClassicOscillations(FrontEnd):
    """As published: 27 frames from the 10,000 8-bit samples that follow the word's start."""

    passes: int = 10

    def extract(self, utterance: Utterance) -> Features:
        audio = utterance.audio.resampled(RATE)
        word = dsp.eight_bit(audio.samples[round(utterance.start * RATE) :][:WORD])
        return _features(_held_to(dsp.smoothed(word, self.passes), WORD), FRAME, FRAME, utterance.start)


@dataclass(frozen=True)
class Oscillations(FrontEnd):
    """The same vectors over the whole word. Nothing is quantised, so the level does not matter."""

    passes: int = 10
    frame: int = FRAME  # samples at 22,050 Hz
    shift: int = FRAME

    def extract(self, utterance: Utterance) -> Features:
        word = dsp.smoothed(utterance.speech.resampled(RATE).samples, self.passes)
        return _features(_held_to(word, self.frame), self.frame, self.shift, utterance.start)


def _held_to(word: Floats, length: int) -> Floats:
    """A word that is too short keeps its last value, which adds no oscillation and no range."""
    if len(word) >= length:
        return word
    return np.pad(word, (0, length - len(word)), mode="edge" if len(word) else "constant")


def _features(word: Floats, frame: int, shift: int, start: float) -> Features:
    vectors = dsp.oscillation_vectors(word, frame, shift)
    return Features(vectors, dsp.frame_times(len(vectors), frame, shift, RATE, start=start))
