"""The parts of the window that need no window."""

import numpy as np
import pytest

from app.hearing.scope import Scope
from app.window.model.enrolment import Strays
from app.window.model.shared_recognizer import SharedRecognizer
from app.window.model.spectra import Spectrogram, spectrum
from app.window.model.trials import recognize_recording
from recognizer.audio import Audio
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.segmenter import split
from recognizer.recognition import Recognizer
from recognizer.vocabulary import Vocabulary
from tests.app.cli.demo import breath
from tests.demo_takes import enrol, take_audio
from tests.signals import blocks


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


def test_breaths_are_strays_but_a_user_who_moves_away_is_not_locked_out():
    strays = Strays()
    heard = [(0.5, 0.4), (0.3, 0.02), (0.5, 0.2), (0.5, 0.02), (0.5, 0.02)]  # seconds, peak
    verdicts = [
        strays.is_stray(Utterance(Audio(np.full(100, peak), 100), 0, seconds)) for seconds, peak in heard
    ]
    assert verdicts == [False, True, False, True, False]


def test_every_public_method_of_the_shared_recognizer_takes_its_turn():
    public = {name for name, value in vars(Recognizer).items() if callable(value) and name[0] != "_"}
    assert public - set(vars(SharedRecognizer)) == set()


@pytest.fixture
def recognizer(path):
    with Vocabulary.open(path, create=True) as vocabulary:
        enrol(vocabulary, "lights on", "next page", "stop")
        yield SharedRecognizer(vocabulary)


def test_a_breath_is_read_with_the_words_as_they_are_now(recognizer):
    (utterance,) = split(recognizer.engine.listening, breath("lights on", "next page")[0], patience_s=0)
    assert [each.word for each in recognizer.reply(utterance).results] == ["lights on", "next page"]
    recognizer.vocabulary.remove_word("next page")
    assert [each.word for each in recognizer.reply(utterance).results] == [None]


@pytest.mark.parametrize(
    ("said", "gap_s"), [(["stop"], 0), (["stop", "next page"], 1), (["lights on", "next page"] * 3, 0.04)]
)
def test_no_command_of_a_recording_is_left_out(recognizer, said, gap_s):
    audio, spans = breath(*said, gap_s=gap_s)
    breaths = recognize_recording(recognizer, audio.between(1.6, spans[-1][1] + 0.3), lambda *_: None)
    assert [result.word for results in breaths for result in results] == said
