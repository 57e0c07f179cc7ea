"""Noise that begins is background within a second, and no word is lost to that."""

import numpy as np
import pytest

from recognizer.audio import Audio
from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.endpoints.breaths import BreathRule
from recognizer.endpoints.segmenter import Segmenter, split
from tests.demo_takes import take_audio
from tests.recognizer.endpoints.test_adaptive import RATE, scene, syllable

pytestmark = pytest.mark.parametrize(
    "rule", [AdaptiveRule(), BreathRule(AdaptiveRule())], ids=["words", "breaths"]
)
SILENCE, ROOM = 0, 0.0003


def hiss(seconds, level=0.005):
    return np.random.default_rng(1).normal(0, level, round(seconds * RATE))


def spans(rule, audio):
    return [each.span for each in split(rule, audio, 0)]


@pytest.mark.parametrize(("before", "start"), [(SILENCE, 0.7), (SILENCE, 4), (ROOM, 4)])
def test_new_noise_is_speech_for_under_a_second(rule, before, start):
    buzz = 0.1 * syllable(3)
    for noise in (hiss(3), np.convolve(hiss(3), np.ones(20), "same"), hiss(3) + buzz):
        segmenter, audio = Segmenter(rule), scene(start + 2.9, {start: noise[: round(2.9 * RATE)]}, before)
        for first in range(0, len(audio.samples), 1600):
            assert segmenter.push(Audio(audio.samples[first : first + 1600], RATE)) == []
            if segmenter.received_s > start + 0.9:
                assert segmenter.speaking_since is None
                assert (segmenter.trace[:, 1] < segmenter.trace[:, 2]).mean() > 0.5
        assert segmenter.finish() == []


@pytest.mark.parametrize("before", [SILENCE, ROOM])
def test_a_word_soon_after_the_noise_began_is_cut_as_in_old_noise(rule, before):
    word = take_audio("lights on").resampled(RATE).samples
    (expected,) = spans(rule, scene(6, {0: hiss(6), 3: word}, before))
    assert spans(rule, scene(6, {2: hiss(4), 3: word}, before)) == [pytest.approx(expected, abs=0.1)]


@pytest.mark.parametrize("before", [SILENCE, ROOM])
@pytest.mark.parametrize("seconds", [1, 2.5])
def test_a_held_vowel_is_a_word_once_it_stops(rule, before, seconds):
    found = spans(rule, scene(7, {3: syllable(seconds)}, before))
    assert found == [pytest.approx((3, 3 + seconds), abs=0.06)]
