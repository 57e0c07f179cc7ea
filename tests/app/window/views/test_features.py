import numpy as np
import pytest
from PySide6.QtGui import QImage

from app.window.views.features import FeaturesView
from app.window.views.features.analysis import analyse
from recognizer.audio import Audio
from recognizer.engines import ENGINES
from recognizer.engines.options import tuned
from recognizer.recognition import Recognizer
from tests.app.window.views.driving import click, drag, export, point, press, settle
from tests.demo_takes import take_audio

RATE = 16000


@pytest.fixture
def view(opened, vocabulary):
    """With the window's part played: endpoints that it asks for are stored."""
    view = opened(FeaturesView, vocabulary)
    view.bounds_changed.connect(vocabulary.set_bounds)
    view.bounds_changed.connect(lambda: view.set_vocabulary(vocabulary))
    return view


def vowel(pitch, formants):
    """Pulses through resonators from 0.3 to 0.7 s, over faint noise."""
    time = np.arange(400) / RATE
    sound = (np.arange(6400) % (RATE // pitch) == 0).astype(float)
    for hz in formants:
        sound = np.convolve(sound, np.exp(-np.pi * 80 * time) * np.sin(2 * np.pi * hz * time))[:6400]
    samples = np.pad(0.5 * sound / np.abs(sound).max(), 4800) + np.random.default_rng(0).normal(0, 1e-5, RATE)
    return Audio(samples.astype(np.float32), RATE)


def test_the_pitch_and_formants_of_a_made_vowel_are_found():
    analysis = analyse(ENGINES["standard"], vowel(125, (700, 1200, 2600)), None)
    assert analysis.times[50] == 0.5
    assert analysis.pitch[35:65] == pytest.approx(125, rel=0.02)
    assert np.isnan(analysis.pitch[:25]).all()
    assert analysis.formants(50)[:3] == pytest.approx([700, 1200, 2600], rel=0.06)


def test_the_energy_crossings_and_maxima_of_a_tone_are_found():
    tone = Audio(0.1 * np.sin(2 * np.pi * 441 * np.arange(RATE) / RATE).astype(np.float32), RATE)
    analysis = analyse(ENGINES["classic"], tone, None)
    assert analysis.energy[50] == pytest.approx(-23, abs=0.1)
    assert analysis.crossings[50] == pytest.approx(882, abs=45)
    assert np.median(np.diff(analysis.maxima)) == 50


def test_the_engines_smoothing_and_bands_are_the_ones_shown():
    audio = take_audio("stop")
    rough = analyse(tuned(ENGINES["standard"], **{"oscillations.passes": 0}), audio, None)
    assert np.array_equal(rough.smoothed, rough.raw.samples)
    assert analyse(tuned(ENGINES["mfcc"], scale="bark"), audio, None).scale == "bark"


def test_it_says_what_to_do_when_empty(opened, empty):
    view = opened(FeaturesView, empty)
    assert view.notice.isVisible()
    assert "Record a take" in view.notice.text()


def test_pointing_and_keys_choose_the_frame(view):
    figure = view.figure
    point(figure, figure.tracks[3], 0.6, 2)
    assert view.readout.text().startswith("At 0.60 s")
    press(figure, "Right")
    assert [track.moment.value() for track in figure.tracks] == pytest.approx([0.61] * 5)
    assert np.array_equal(figure.spectrum.spectrum.getData()[1], view.analysis.spectra[61])
    assert np.mean(figure.close_up.viewRange()[0]) == pytest.approx(0.61)
    assert len(figure.close_up.maxima.data) > 2
    press(figure, "Plus")
    assert [np.diff(track.viewRange()[0])[0] for track in figure.tracks] == pytest.approx(
        [view.analysis.raw.duration / 2] * 5
    )


def test_every_engine_shows_its_own_measure_and_streams(qtbot, view):
    for engine in ENGINES.values():
        view.set_engine(engine)
        click(view.switch.buttons[0])
        settle(qtbot, view)
        assert view.figure.tracks[1].title == engine.endpoints.measure
        click(view.switch.buttons[2])
        assert [track.title for track in view.figure.tracks[1:]] == [
            f"Stream: {s.name}" for s in engine.streams
        ]


def test_dragging_an_endpoint_stores_it_and_automatic_undoes_that(qtbot, view, vocabulary):
    start, end = view.figure.endpoints.getRegion()
    drag(view.figure, view.figure.waveform, end, end - 0.2)
    settle(qtbot, view)
    assert vocabulary.takes()[0].bounds == pytest.approx((start, end - 0.2), abs=0.015)
    assert view.end.value() == pytest.approx(end - 0.2, abs=0.015)
    click(view.automatic)
    settle(qtbot, view)
    assert vocabulary.takes()[0].bounds is None
    assert view.figure.endpoints.getRegion() == pytest.approx((start, end))


def test_endpoints_move_by_keyboard_but_never_cross(qtbot, view, vocabulary):
    start = view.start.value()
    press(view.start, "Up")
    settle(qtbot, view)
    assert vocabulary.takes()[0].bounds.start == pytest.approx(start + 0.01)
    end = view.end.value()
    view.end.selectAll()
    press(view.end, "0", "Return")
    settle(qtbot, view)
    assert (view.end.value(), vocabulary.takes()[0].bounds.end) == pytest.approx((end, end))
    assert view.readout.text().startswith("Keep the speech between")


def test_an_utterances_endpoints_are_not_for_editing(qtbot, view, vocabulary):
    view.show_result(Recognizer(vocabulary).recognize(take_audio("stop")))
    settle(qtbot, view)
    region = view.figure.endpoints.getRegion()
    with qtbot.assertNotEmitted(view.bounds_changed):
        drag(view.figure, view.figure.waveform, region[1], region[1] - 0.2)
    assert view.figure.endpoints.getRegion() == region
    assert not view.start.isEnabled()


@pytest.mark.parametrize("length", [40, 8000])
def test_a_silent_take_is_drawn_with_its_warning(qtbot, view, vocabulary, length):
    view.show_take(vocabulary.add_take("hush", Audio(np.zeros(length, np.float32), 8000)).id)
    for button in view.switch.buttons:
        click(button)
        settle(qtbot, view)
        assert view.figure.isVisible()
    assert "No speech was found" in view.problems.text()


def test_playing_moves_the_cursor_and_the_picture_can_be_saved(qtbot, view, tmp_path):
    click(view.play_button)
    view.set_play_position(0.23)
    assert view.analysis.times[view.figure.position] == pytest.approx(
        view.analysis.speech.start + 0.2, abs=0.01
    )
    export(qtbot, view, "PNG", tmp_path / "stages")
    assert not QImage(str(tmp_path / "stages.png")).isNull()
