import sys

import pytest

from app.commands import ActionError
from app.commands.chord import NAMED_KEYS, Chord
from app.desktop.key_names import KEYS
from app.desktop.keyboards import keyboard
from tests.other_program import OtherProgram
from tests.sound_server import wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="X11 and Wayland")


@pytest.fixture
def other(tmp_path, monkeypatch):
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    with OtherProgram(tmp_path) as other:
        yield other


@pytest.fixture
def wayland(tmp_path, monkeypatch):
    """Installs a stand-in for a helper, which writes down its arguments and its input."""
    monkeypatch.setenv("WAYLAND_DISPLAY", "nowhere")
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "sway")
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(name, then=""):
        (tmp_path / name).write_text(f'#!/bin/sh\nread -r text\necho "$@" $text > "$0.log"\n{then}')
        (tmp_path / name).chmod(0o755)
        return lambda: (tmp_path / f"{name}.log").read_text().strip()

    return install


def test_every_key_that_a_chord_can_name_is_known_to_the_systems():
    assert set(KEYS) == set(NAMED_KEYS)


def test_chords_arrive_in_another_program(other):
    for chord in ("Ctrl+Alt+Left", "Ctrl+K", "Play"):
        keyboard().press(Chord.parse(chord))
    wait_for(lambda: len(other.keys) >= 6)
    assert other.keys == ["Control_L", "Alt_L", "Left", "Control_L", "k", "XF86AudioPlay"]


def test_text_arrives_even_if_no_key_bears_its_letters(other, monkeypatch):
    monkeypatch.setattr("app.desktop.x11.SETTLE_S", 1.0)  # the machine may be busy
    keyboard().type("aB!ж你\n")
    wait_for(lambda: "Return" in other.keys)
    assert [key for key in other.keys if key != "Shift_L"] == ["a", "B", "exclam", "U0436", "U4F60", "Return"]


def test_wayland_without_a_helper_names_them(wayland):
    with pytest.raises(ActionError, match="wtype or ydotool"):
        keyboard()


def test_wtype_is_called_as_its_manual_says(wayland):
    called = wayland("wtype")
    keyboard().press(Chord.parse("Super+Shift+Enter"))
    assert called() == "-M logo -M shift -k Return -m shift -m logo"
    keyboard().type("-x")
    assert called() == "-- -x"


def test_gnome_gets_ydotool_with_linux_key_codes(wayland, monkeypatch):
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "ubuntu:GNOME")
    wayland("wtype")
    called = wayland("ydotool")
    keyboard().press(Chord.parse("Ctrl+C"))
    assert called() == "key 29:1 46:1 46:0 29:0"
    keyboard().type("hello")
    assert called() == "type --file - hello"


def test_a_failing_helper_is_quoted(wayland):
    wayland("ydotool", then="echo 'is ydotoold running?' >&2; exit 2")
    with pytest.raises(ActionError, match="ydotoold"):
        keyboard().type("a")


def test_no_desktop_is_said_plainly(monkeypatch):
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(ActionError, match="without a desktop"):
        keyboard()
