from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QColor

from app.window.views.alignment import AlignmentView
from app.window.views.theme import PINK
from recognizer import ENGINES, Listener, Recognizer
from tests.app.near_miss import doubting, near_miss
from tests.app.window.views.driving import click, pixel, settle
from tests.demo_takes import enrol

MATRIX, TIES, WHY = range(3)


@pytest.fixture
def miss(empty):
    """From a listener, against a single word."""
    enrol(empty, "lights on")
    listener = Listener(Recognizer(empty, doubting()))
    (result,) = listener.push(near_miss(lead_s=2.0)[0]) + listener.finish()
    return result


@pytest.fixture
def view(opened, empty, miss):
    return opened(AlignmentView, empty, doubting(), miss)


def is_pink(figure, plot, x, y):
    """Whether the mark's line is painted within a few pixels of this point."""
    image, at = figure.viewport().grab().toImage(), pixel(figure, plot, x, y)
    return any(image.pixelColor(at.x() + dx, at.y()) == QColor(PINK) for dx in range(-3, 4))


def test_every_figure_boxes_the_wrong_end_and_starts_there(qtbot, view, miss, empty):
    heard, take = miss.mismatch.heard, miss.mismatch.take
    wrong = np.subtract(near_miss(lead_s=2.0)[1], miss.utterance.offset)
    click(view.switch.buttons[WHY])
    assert view.verdict.isVisible()
    assert view.verdict.text().startswith("Rejected at 27% confidence: the end does not match")
    figure = view.figure
    assert wrong[0] < figure.moments()[0] < wrong[1] and "in the mismatch" in view.readout.text()
    level = take.start + 0.3 * (take.end - take.start)
    assert is_pink(figure, figure.matrix, heard.start, level)
    assert is_pink(figure, figure.first, heard.start, 0.8 * figure.first.viewRange()[1][1])
    assert not is_pink(figure, figure.matrix, heard.start, take.start - 0.2)
    assert (figure.second.mismatch.boxes, figure.costs.mismatch.boxes) == ([(None, take)], [(heard, None)])
    assert "mismatch" in figure.costs.titleLabel.text

    click(view.switch.buttons[TIES])
    figure = view.figure
    assert (figure.first.mismatch.boxes, figure.second.mismatch.boxes) == ([(heard, None)], [(take, None)])
    top, _, _, bottom = figure.mismatch_band.polygon()
    left_edges = [plot.viewRange()[0][0] for plot in (figure.first, figure.second)]
    assert np.add([top.x(), bottom.x()], left_edges) == pytest.approx([heard.start, take.start])

    enrol(empty, "next page", takes=[1])
    view.set_vocabulary(empty)
    click(view.switch.buttons[WHY])
    settle(qtbot, view)
    assert (view.figure.winner.mismatch.boxes, view.figure.runner_up.mismatch.boxes) == ([(heard, take)], [])
    assert view.figure.costs.mismatch.boxes == [(heard, None)]


def test_the_mark_stays_with_the_historys_verdict_and_its_take(qtbot, view, miss):
    nearest, box = miss.candidates[0].take_id, (miss.mismatch.heard, miss.mismatch.take)
    view.second_picker.picked.emit(nearest % 3 + 1)
    settle(qtbot, view)
    assert not view.figure.matrix.mismatch.boxes and "mismatch" not in view.figure.costs.titleLabel.text
    assert f"align it against “lights on, take {nearest}”" in view.verdict.text()

    view.set_engine(ENGINES["classic"])  # which accepts everything
    view.second_picker.picked.emit(nearest)
    settle(qtbot, view)
    assert view.figure.matrix.mismatch.boxes == [box]
    view.show_result(miss)
    settle(qtbot, view)
    assert view.verdict.text().startswith("When heard, rejected at 27% confidence: the end does not match")
    assert "Judged again, accepted as “lights on”" in view.verdict.text()

    view.set_engine(doubting())  # as a chain's other words may carry one that fails alone
    view.show_result(replace(miss, word="lights on", reason=None, mismatch=None))
    settle(qtbot, view)
    assert view.verdict.text().startswith("When heard, accepted") and not view.figure.matrix.mismatch.boxes
