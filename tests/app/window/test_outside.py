"""The window, driven from outside: by `wordwarp control`, the talk key and the login."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSystemTrayIcon

from app.commands import Action, Kind, Step
from app.desktop import login
from app.desktop.remote import client
from app.settings import Settings
from app.window.panels import tray
from app.window.session import remote
from tests.app.pretend_desktop import give
from tests.app.window.user import sample_of


def control(user, wish):
    with ThreadPoolExecutor() as pool:
        asking = pool.submit(list, client.control(wish))
        user.until(asking.done)
    (reply,) = asking.result()
    return reply


@pytest.fixture
def with_tray(monkeypatch):
    monkeypatch.setattr(QSystemTrayIcon, "isSystemTrayAvailable", lambda: True)  # Xvfb has none


def test_resuming_starts_listening_and_a_pause_shows_even_if_the_window_was_busy(start, monkeypatch):
    user = start("stop")
    button = user.window.toolbar.listen_button
    assert (control(user, "toggle").listening, button.text()) == (True, "● Listening")
    assert (control(user, "toggle").paused, button.text()) == (True, "Paused")
    assert not control(user, "resume").paused
    monkeypatch.setattr(remote, "PATIENCE_S", 0.02)
    assert next(client.control("pause")).paused  # on the window's own thread, so that cannot answer
    assert "busy" in str(next(client.control("resume")))
    user.settle()
    assert button.text() == "Paused"


def test_from_the_tray_the_key_and_the_command_both_push_to_talk(start, room, with_tray, tmp_path):
    Settings(tray=True, talk_key="F9").save()
    user, mark = start("stop", "next page", room=room), tmp_path / "mark"
    give(user.session.document.vocabulary, "stop", Action((Step(Kind.RUN, ("touch", str(mark))),)))
    user.until(lambda: user.session.global_key.trigger)
    user.window.close()
    assert control(user, "status").microphone
    subprocess.run(["xdotool", "keydown", "F9"], check=True)
    try:
        user.until(lambda: user.session.listening.talking)
        user.say(sample_of("stop"))
    finally:
        subprocess.run(["xdotool", "keyup", "F9"], check=True)
    user.until(mark.exists)

    user.session.global_key.choose("")
    assert not control(user, "status").microphone
    assert control(user, "talk start").talking
    user.session.listening.stop_talking()  # as when the window loses the focus
    user.until_heard()
    user.say(sample_of("next page"))
    control(user, "talk stop")
    user.until(lambda: user.banner == "next page")
    assert not control(user, "status").microphone


def test_talk_whose_release_was_lost_comes_to_an_end(start, monkeypatch):
    monkeypatch.setattr("app.window.session.listening.LONGEST_TALK_S", 0.1)
    user = start("stop")
    user.session.listening.start_talking(outside=True)
    assert user.session.listening.talking
    user.until(lambda: not user.session.listening.talking)


def test_a_captured_key_is_kept_and_a_refused_one_leaves_it_working(start):
    user = start("stop")
    user.choose(user.menu("Listen"), "Push-to-talk key: off")
    dialog = user.dialog
    user.click(dialog.capture)
    user.press("Ctrl+F9")
    user.until(lambda: Settings.load().talk_key == "Ctrl+F9")
    dialog.keys.setText("space")
    QTest.keyClick(dialog.keys, Qt.Key.Key_Return)
    user.until(lambda: "Space is needed for typing" in dialog.trouble.text())
    user.until(lambda: dialog.reading.text() == "Hold Ctrl+F9 to talk")
    user.click("Turn off", dialog)
    user.until(lambda: Settings.load().talk_key == "")
    dialog.close()


def test_a_saved_key_that_fails_and_an_empty_vocabulary_each_say_why(start):
    Settings(talk_key="nonsense").save()
    user = start()
    user.until(lambda: "No key is called “nonsense”" in user.error)
    assert "no word to listen for" in str(control(user, "resume"))


def test_the_ticks_in_the_menu_and_the_tray_agree(start):
    user = start()
    menus = user.menu("Listen"), user.window.tray.menu

    def ticked(menu):
        menu.aboutToShow.emit()
        return {each.text().replace("&", "") for each in menu.actions() if each.isChecked()}

    for text in "Show the overlay", "Play sounds", "Start at login":
        user.choose(menus[0], text)
    user.until(lambda: Settings.load().sounds and not Settings.load().overlay)
    assert login.starts_at_login()
    assert ticked(menus[0]) == ticked(menus[1]) == {"Let words act", "Play sounds", "Start at login"}
    user.choose(menus[1], "Start at login")
    assert not login.starts_at_login()


@pytest.mark.parametrize("has_tray", [True, False])
def test_at_login_the_window_opens_only_where_there_is_no_tray(start, monkeypatch, has_tray):
    monkeypatch.setattr(tray, "PANEL_MS", 0)
    monkeypatch.setattr(tray, "LOOK_MS", 1)
    monkeypatch.setattr(QSystemTrayIcon, "isSystemTrayAvailable", lambda: has_tray)
    monkeypatch.setattr(tray.Tray, "_warn", lambda *_: None)  # there is no microphone here
    user = start()
    user.window.hide()
    user.window.tray.start_here()
    user.until(lambda: user.window.isVisible() or user.window.tray.isVisible())
    assert (user.window.tray.isVisible(), user.window.isVisible()) == (has_tray, not has_tray)
