"""What would be handed to Quartz, against the numbers in its headers. None of this runs on a Mac."""

import sys
import threading
from unittest.mock import Mock

import pytest

from app.commands import Action, ActionError, Kind
from app.commands.chord import NAMED_KEYS, Chord
from app.desktop.macos.controls import MacOS
from app.desktop.macos.keys import CODES, MEDIA, US_CHARACTERS
from app.desktop.performer import Performer

SHIFT, CTRL, COMMAND, KEYPAD, FUNCTION = 0x20000, 0x40000, 0x100000, 0x200000, 0x800000


def layout(**levels):
    return {
        level: [levels.get(level or "plain", {}).get(code, "") for code in range(128)]
        for level in ("", "super", "shift", "alt", "alt shift")
    }


US = layout(plain={0: "a", 12: "q", 0x45: "+"}, super={0: "a", 12: "q"}, shift={24: "+"})
FRENCH = layout(plain={0: "q", 12: "a"}, super={0: "q", 12: "a"})
RUSSIAN = layout(plain={0: "ф"}, super={0: "a"})


@pytest.fixture
def quartz():
    quartz = Mock(posted=[], layouts=[US], allowed=True)
    quartz.CGEventCreateKeyboardEvent = lambda _, code, down: {"code": code, "down": down}
    quartz.CGEventCreateMouseEvent = lambda _, kind, place, button: {"kind": kind, "place": place}
    quartz.CGEventKeyboardSetUnicodeString = lambda event, *text: event.update(text=text)
    quartz.CGEventSetIntegerValueField = lambda event, _, clicks: event.update(clicks=clicks)
    quartz.CGEventSetFlags = lambda event, flags: event.update(flags=flags & ~0xFFFF)
    quartz.CGEventPost = lambda _, event: quartz.posted.append(event)
    quartz.CGEventGetLocation.return_value = (10.0, 20.0)
    return quartz


@pytest.fixture
def controls(quartz):
    return MacOS(quartz, lambda: quartz.allowed, lambda: quartz.layouts)


def test_the_tables():
    assert {*CODES, *MEDIA} <= set(NAMED_KEYS)
    assert [US_CHARACTERS[code] for code in (0x0B, 0x18, 0x1D, 0x23, 0x25, 0x2F, 0x32)] == list("b=0pl.`")


@pytest.mark.parametrize(
    ("layouts", "chord", "code", "flags"),
    [
        ([US], "cmd+a", 0, COMMAND),
        ([FRENCH], "cmd+a", 12, COMMAND),
        ([RUSSIAN, FRENCH], "cmd+a", 0, COMMAND),
        ([RUSSIAN, US], "ctrl+q", 12, CTRL),
        ([US], "cmd++", 24, COMMAND | SHIFT),
        ([US], "ctrl+left", 0x7B, CTRL | KEYPAD | FUNCTION),
    ],
)
def test_chords_follow_the_layout_of_the_moment(quartz, controls, layouts, chord, code, flags):
    quartz.layouts = layouts
    controls.press(Chord.parse(chord))
    assert [event for event in quartz.posted if event["down"]][-1] == {
        "code": code,
        "down": True,
        "flags": flags,
    }
    assert quartz.posted[-1]["flags"] == 0


def test_text_has_no_modifiers_and_counts_utf16(quartz, controls):
    controls.hold("shift")
    controls.type("😀\r\n")
    controls.close()
    assert [(event["code"], event["flags"], event.get("text")) for event in quartz.posted] == [
        (0x38, SHIFT, None), *[(0, 0, (2, "😀"))] * 2, *[(0x24, 0, None)] * 2, (0x38, 0, None),
    ]  # fmt: skip


def test_a_second_click_says_so_and_a_held_button_drags(quartz, controls):
    for down in (True, False, True):
        controls.button("left", down=down)
    controls.move_by(5, -5)
    controls.close()
    assert [event["clicks"] for event in quartz.posted] == [1, 1, 2, 2, 2]
    drag, up = quartz.posted[3:]
    assert (drag["kind"], drag["place"]) == (quartz.kCGEventLeftMouseDragged, (15, 15))
    assert up["kind"] is quartz.kCGEventLeftMouseUp


def test_what_would_vanish_is_refused(quartz, controls):
    with pytest.raises(ActionError, match="no “print” key"):
        controls.press(Chord.parse("cmd+print"))
    quartz.allowed = False
    for attempt in (controls.check, lambda: controls.type("a"), lambda: controls.move_by(1, 1)):
        with pytest.raises(ActionError, match="Accessibility"):
            attempt()
    assert quartz.posted == []


def test_the_first_key_event_is_made_on_the_main_thread(monkeypatch):
    threads, quartz = [], Mock()
    quartz.CGEventCreateKeyboardEvent = lambda *_: threads.append(threading.current_thread())
    monkeypatch.setitem(sys.modules, "Quartz", quartz)
    monkeypatch.setitem(sys.modules, "ApplicationServices", Mock())
    monkeypatch.setattr("app.desktop.systems.sys", Mock(platform="darwin"))
    with Performer() as performer:
        assert performer.perform(Action(Kind.KEYS, ("enter",))).result().ok
    assert [thread is threading.main_thread() for thread in threads] == [True, False, False]
