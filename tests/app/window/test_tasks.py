import threading

import pytest
from PySide6.QtCore import Qt

from app.window.tasks import Tasks
from app.window.views.task_bar import TaskBar
from recognizer.errors import AudioError


@pytest.fixture
def tasks(qapp):
    made = Tasks()
    yield made
    made.close()


def endless(progress):
    while True:
        progress(3, 10)
        threading.Event().wait(0.005)


def test_jobs_run_in_order_off_this_thread_and_report_on_it(qtbot, tasks):
    seen = []
    for number in range(3):
        tasks.run(
            lambda _, number=number: (number, threading.current_thread()),
            lambda result: seen.append((*result, threading.current_thread())),
        )
    qtbot.waitUntil(lambda: not tasks.busy)
    assert [number for number, _, _ in seen] == [0, 1, 2]
    assert all(worker is not reporter is threading.main_thread() for _, worker, reporter in seen)


def test_a_newer_job_replaces_one_with_its_key(qtbot, tasks):
    seen = []
    tasks.run(endless, seen.append, key="plot")
    tasks.run(lambda _: "old", seen.append, key="plot")
    tasks.run(lambda _: "new", seen.append, key="plot")
    qtbot.waitUntil(lambda: not tasks.busy)
    assert seen == ["new"]


def test_bad_input_becomes_a_message_and_a_bug_is_not_hidden(qtbot, tasks):
    def refuse(_):
        raise AudioError("Not a recording.")

    with qtbot.waitSignal(tasks.failed) as failure:
        tasks.run(refuse)
    assert failure.args == ["Not a recording."]
    with qtbot.captureExceptions() as raised:
        tasks.run(lambda _: 1 / 0)
        qtbot.waitUntil(lambda: not tasks.busy)
    assert [kind for kind, _, _ in raised] == [ZeroDivisionError]


def test_the_bar_shows_progress_and_cancels(qtbot, tasks):
    bar = TaskBar(tasks)
    qtbot.addWidget(bar)
    tasks.run(endless, label="Importing <b>")
    qtbot.waitUntil(lambda: bar.isVisible() and bar.bar.value() == 3)
    assert (bar.label.text(), bar.bar.maximum()) == ("Importing <b>", 10)
    qtbot.mouseClick(bar.cancel_button, Qt.MouseButton.LeftButton)
    assert not bar.isVisible()
    qtbot.waitUntil(lambda: not tasks.busy)


def test_closing_cancels_long_work_but_finishes_a_save(qtbot, tasks):
    saved = []
    tasks.run(endless, label="Testing")
    tasks.run(lambda _: saved.append("take"), lambda _: saved.append("told a closed window"))
    tasks.close()
    tasks.run(lambda _: saved.append("too late"))
    qtbot.waitUntil(lambda: not tasks.busy)
    assert saved == ["take"]
