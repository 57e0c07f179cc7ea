import sys

import pytest

from app.desktop import display
from tests.app.cli.running import ROOT, wordwarp

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


def test_with_no_display_the_window_says_so_before_qt_starts(monkeypatch):
    assert wordwarp().refused("no display")
    monkeypatch.setenv("WAYLAND_DISPLAY", "long gone")
    assert wordwarp("--demo").refused("no display")


def test_a_display_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setenv("DISPLAY", "not a display")
    assert wordwarp().refused("not a display does not answer")


def test_a_missing_library_is_named_with_its_package(monkeypatch):
    monkeypatch.setenv("DISPLAY", "not a display")
    monkeypatch.setitem(display.X11_LIBRARIES, "libxcb-absent.so.0", "libxcb-absent0")
    assert wordwarp().refused("libxcb-absent.so.0. On Debian or Ubuntu: sudo apt install libxcb-absent0\n")


def test_another_qt_platform_needs_no_x11(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert "offscreen" in display.check_display()


def test_the_set_up_script_installs_all_that_is_checked_for():
    installed = set((ROOT / "scripts/prepare").read_text().split())
    assert set((display.DRAWING_LIBRARIES | display.X11_LIBRARIES).values()) <= installed
