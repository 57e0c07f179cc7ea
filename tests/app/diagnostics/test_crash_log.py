import sys
import threading

from app.diagnostics import crash_log


def test_an_error_in_a_thread_is_logged_with_one_message(monkeypatch, capsys):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    crash_log.catch_strays()
    thread = threading.Thread(target=lambda: {}["the detail"])
    thread.start()
    thread.join()
    assert capsys.readouterr().err.count("\n") == 1
    assert "KeyError: 'the detail'" in crash_log.log_path().read_text()


def test_the_log_does_not_grow_for_ever(monkeypatch):
    monkeypatch.setattr(crash_log, "LARGEST_BYTES", 1000)
    for _ in range(99):
        crash_log.record(ValueError("again"))
    assert sum(path.stat().st_size for path in crash_log.log_path().parent.iterdir()) < 3000


def test_if_it_cannot_be_logged_the_message_carries_the_error():
    crash_log.log_path().mkdir(parents=True)
    assert "the detail" in crash_log.record(ValueError("the detail"))
