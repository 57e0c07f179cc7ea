import gc

import pytest
from PySide6.QtCore import QEvent, Qt

from recognizer.vocabulary import Vocabulary
from tests.app.window.views.driving import settle
from tests.demo_takes import enrol


@pytest.fixture
def empty(tmp_path):
    with Vocabulary.open(tmp_path / "words", create=True) as vocabulary:
        yield vocabulary


@pytest.fixture
def vocabulary(empty):
    """Takes 1 to 3 are "lights on", 4 to 6 "lights off" and 7 to 9 "stop"."""
    enrol(empty, "lights on", "lights off", "stop")
    return empty


@pytest.fixture
def opened(qapp, qtbot, empty):
    """Opens a view on a vocabulary, at the size of the window's centre."""
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    views = []

    def open_view(kind, vocabulary, engine=None, result=None):
        view = kind()
        views.append(view)
        view.resize(760, 540)
        view.set_vocabulary(vocabulary)
        if engine:
            view.set_engine(engine)
        if result:
            view.show_result(result)
        view.show()
        settle(qtbot, view)
        return view

    gc.disable()  # as in the app, Qt objects die on this thread only
    yield open_view
    for view in views:
        view.shutdown()
        view.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    views.clear()
    gc.collect(0)
    gc.enable()
