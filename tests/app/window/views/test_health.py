import pytest
from PySide6.QtGui import QColor

from app.window.views.health import HealthView, overview
from app.window.views.health.confusion import ConfusionFigure
from app.window.views.health.summary import change
from app.window.views.theme import RED
from recognizer.engines import ENGINES
from recognizer.engines.options import tuned
from recognizer.recognition import Result
from recognizer.review.evaluation import Evaluation, Trial
from tests.app.window.views.driving import LEFT, click, pixel, point, press, settle
from tests.demo_takes import enrol, take_audio


@pytest.fixture
def slipped(empty):
    """Take 7 says "stop", but is filed under "play music"."""
    enrol(empty, "play music", "next page")
    empty.add_take("play music", take_audio("stop", 1))
    enrol(empty, "stop", takes=(2, 3))
    return empty


def column(table, number):
    return [table.topLevelItem(row).text(number) for row in range(table.topLevelItemCount())]


def evaluation_of(pairs):
    trials = (
        Trial(said, Result(nearest, nearest, 1, None, 0, 1), 0, key)
        for key, (said, nearest) in enumerate(pairs)
    )
    return Evaluation("any", tuple(trials))


def test_it_says_what_to_do_until_a_word_has_two_takes(opened, empty):
    enrol(empty, "stop", takes=[1])
    view = opened(HealthView, empty)
    assert view.notice.isVisible()
    assert "Record two or three takes" in view.notice.text()


def test_the_weakest_take_leads_to_its_alignment(qtbot, opened, slipped):
    view = opened(HealthView, slipped)
    assert (column(view.takes, 0)[0], column(view.takes, 1)[0]) == ("play music, take 4", "stop")
    assert column(view.words, 0)[-1] == "next page"
    view.weakest.setCurrentWidget(view.takes)
    with qtbot.waitSignal(view.take_chosen) as chosen:
        first_row = view.takes.visualItemRect(view.takes.topLevelItem(0)).center()
        qtbot.mouseClick(view.takes.viewport(), LEFT, pos=first_row)
    with qtbot.waitSignal(view.compare_requested) as request:
        press(view.takes, "Return")
    assert chosen.args == [7]
    assert request.args in ([7, 8], [7, 9])


def test_a_cell_of_the_matrix_is_read_out_and_opens(qtbot, opened, slipped):
    view = opened(HealthView, slipped)
    matrix = view.matrix
    cell = matrix.words.index("stop"), matrix.words.index("play music")
    point(matrix, matrix.plot, *cell)
    assert view.readout.text() == "1 take of “play music” is nearest to “stop”."
    with qtbot.waitSignal(view.compare_requested) as request:
        qtbot.mouseDClick(matrix.viewport(), LEFT, pos=pixel(matrix, matrix.plot, *cell))
    assert request.args[0] == 7
    press(view.confused_only, "Space")
    assert sorted(matrix.words) == ["play music", "stop"]


def test_an_edit_is_tested_again(qtbot, opened, slipped):
    view = opened(HealthView, slipped)
    slipped.remove_take(7)
    view.set_vocabulary(slipped)
    settle(qtbot, view)
    assert view.summary.text().startswith("8 of 8 takes")


def test_engines_and_settings_are_compared(qtbot, opened, vocabulary):
    view = opened(HealthView, vocabulary)
    click(view.compare_button)
    settle(qtbot, view)
    assert column(view.engines, 0) == list(ENGINES)
    view.set_engine(tuned(ENGINES["classic"], passes=2))
    settle(qtbot, view)
    assert column(view.engines, 0)[-1] == "classic with Smoothing passes = 2"
    assert f"against {column(view.engines, 1)[1]} with the defaults" in view.summary.text()


def test_a_change_names_the_words_that_it_mended_and_broke():
    before = evaluation_of([("a", "b"), ("b", "b"), ("c", "c"), ("c", "c")])
    after = evaluation_of([("a", "a"), ("b", "b"), ("c", "a"), ("c", "b")])
    expected = "mend 1 take (“a”) and break 2 takes (“c”): 50.0% against 75.0% with the defaults."
    assert change(before, after) == f"Your settings {expected}"


def test_a_large_vocabulary_waits_to_be_asked_and_can_be_cancelled(qtbot, opened, vocabulary, monkeypatch):
    monkeypatch.setattr(overview, "MOST_TAKES_UNASKED", 5)
    view = opened(HealthView, vocabulary)
    assert "9 takes" in view.notice.text()
    click(view.test_button)
    view.task_bar.cancel_button.click()
    settle(qtbot, view)
    assert view.evaluation is None
    assert view.test_button.isVisible()
    click(view.test_button)
    settle(qtbot, view)
    assert view.results.isVisible()


def test_one_mistake_among_a_thousand_words_can_be_seen_and_reached(qtbot):
    pairs = [(f"word {number}", f"word {number}") for number in range(1000) for _ in range(3)]
    evaluation = evaluation_of([*pairs, ("word 700", "word 200")])
    figure = ConfusionFigure()
    qtbot.addWidget(figure)
    figure.resize(400, 340)
    figure.show()
    figure.show_evaluation(evaluation, confused_only=False)
    qtbot.waitExposed(figure)
    image = figure.grab().toImage()
    assert image.pixelColor(pixel(figure, figure.plot, 200, 700) * image.devicePixelRatio()) == QColor(RED)
    press(figure, "Right", *["Plus"] * 7)
    assert figure.marked == ("word 700", "word 200", 1)
    assert any("word 700" in label for _, label in figure.plot.getAxis("left")._tickLevels[0])
    figure.show_evaluation(evaluation, confused_only=True)
    assert figure.words == ["word 700", "word 200"]
