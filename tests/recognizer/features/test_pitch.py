import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.features.front_end import Features
from recognizer.features.pitch import RATE, VOICED, WINDOW, pitches, rise


def vowel(hz, lowest_harmonic=1):
    times, harmonics = np.arange(WINDOW) / RATE, np.arange(lowest_harmonic, 4000 // hz)
    formant = 1 / (1 + np.square((harmonics * hz - 600) / 400))
    return formant @ np.sin(2 * np.pi * hz * np.outer(harmonics, times) + harmonics[:, None] ** 2)


@given(st.floats(80, 400), st.sampled_from([1, 2]))
def test_the_pitch_of_a_vowel_even_without_its_fundamental(hz, lowest_harmonic):
    semitones, strengths = pitches(vowel(hz, lowest_harmonic)[None], np.ones(1))
    assert semitones[0] == pytest.approx(12 * np.log2(hz / 100), abs=0.5)
    assert strengths[0] > VOICED[1]


def test_a_whisper_and_silence_have_no_voicing():
    windows = np.random.default_rng(0).normal(size=(100, WINDOW))
    windows[0] = 0
    strengths = pitches(windows, np.ones(100))[1]
    assert strengths[0] == 0
    assert np.median(strengths) < VOICED[0]


def test_rise_has_the_glides_sign_and_ignores_unvoiced_frames():
    glide, voiced = np.r_[30, np.linspace(0, 8, 10), -20][:, None], np.r_[0, np.ones(10), 0]
    up, down = (rise(Features(each, np.arange(12), voiced)) for each in (glide, glide[::-1]))
    assert 5 < up < 8
    assert down == pytest.approx(-up)
    assert rise(Features(glide, np.arange(12), np.zeros(12))) == pytest.approx(0, abs=0.01)
