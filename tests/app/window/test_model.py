"""The parts of the window that need no window."""

import numpy as np
import pytest

from app.hearing.scope import KEPT_S, Scope
from app.window.model.enrolment import Strays
from app.window.model.importing import repetitions
from app.window.model.shared_recognizer import SharedRecognizer
from app.window.model.spectra import Spectrogram, spectrum
from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.engines import ENGINES
from recognizer.recognition import Recognizer
from tests.demo_takes import take_audio

RULE = ENGINES["standard"].endpoints


def blocks(audio, size):
    return [Audio(audio.samples[at : at + size], audio.rate) for at in range(0, len(audio.samples), size)]


def test_the_scope_gives_the_latest_samples_and_forgets_the_rest():
    scope, ramp = Scope(), Audio(np.arange(60_000, dtype=np.float32), 1000)
    for block in blocks(ramp, 30):
        scope.add(block)
        scope.annotate(RULE, np.array([[scope.clock, 1, 2, 3]]), [])
    scope.annotate(RULE, np.array([[59.5, 9, 9, 9]]), [Span(1, 2), Span(59.2, 59.4)])
    frame = scope.latest(1.0)
    assert np.array_equal(frame.audio.samples, ramp.samples[-1000:])
    assert (frame.start, frame.end) == pytest.approx((59, 60))
    assert frame.speech == (Span(59.2, 59.4),)
    assert set(frame.trace[:, 1]) == {1}
    assert scope.latest(100).audio.duration < KEPT_S + 0.1
    assert len(scope.latest(100).trace) < KEPT_S / 0.03 + 2


@pytest.mark.parametrize("rate", [8000, 44_100])
def test_a_sine_shows_at_its_frequency_and_level(rate):
    kilohertz, levels = spectrum(Audio(0.1 * np.sin(2 * np.pi * 2000 * np.arange(rate) / rate), rate))
    assert kilohertz[levels.argmax()] == pytest.approx(2, abs=0.03)
    assert levels.max() == pytest.approx(-20, abs=0.7)


def test_the_scrolling_spectrogram_equals_one_computed_at_once():
    scope, scrolling = Scope(), Spectrogram(1.0)
    for block in blocks(take_audio("lights on"), 480):
        scope.add(block)
        columns, _ = scrolling.update(scope.latest(2.0))
    np.testing.assert_allclose(columns, Spectrogram(1.0).update(scope.latest(2.0))[0], atol=0.01)


def test_a_phrase_with_a_pause_is_one_take_and_silence_is_none():
    first, second = take_audio("stop"), take_audio("lights on")
    phrase = Audio(np.concatenate([first.samples[:-2000], second.samples[2000:]]), first.rate)
    assert repetitions(phrase) == [phrase]
    assert repetitions(Audio(np.zeros(16_000, np.float32), 16_000)) == []


def test_clicks_and_breaths_are_strays_but_a_user_who_moves_away_is_not_locked_out():
    strays = Strays()
    heard = [(0.05, 0.9), (0.5, 0.4), (0.3, 0.02), (0.5, 0.2), (0.5, 0.02), (0.5, 0.02)]  # seconds, peak
    verdicts = [
        strays.is_stray(Utterance(Audio(np.full(100, peak), 100), 0, seconds)) for seconds, peak in heard
    ]
    assert verdicts == [True, False, True, False, True, False]


def test_every_public_method_of_the_shared_recognizer_takes_its_turn():
    public = {name for name, value in vars(Recognizer).items() if callable(value) and name[0] != "_"}
    assert public - set(vars(SharedRecognizer)) == set()
