"""Against a real sway. What arrives is told by wev, and in Xwayland by xev."""

import os
import re
import subprocess
import sys
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.desktop import wayland
from app.desktop.key_names import KEYS
from app.desktop.wayland import fingers, input_method, virtual_devices
from tests.processes import started, wait_for
from tests.sway import ALT, CAPS_LOCK, CTRL, SHIFT, SUPER, headless_sway, witness

MIXED = 'The quick brown fox, 123! Żółć ЖИЗНЬ λόγος مرحبا नमस्ते 你好 🙂 <a\\b> "ß€"'
HAN = "".join(map(chr, range(0x4E00, 0x4E00 + 900)))  # more than one keymap holds
CHARACTER_KEYS = {*range(2, 14), *range(16, 28), *range(30, 42), *range(43, 54), 57}


@pytest.fixture
def controls(desk, monkeypatch):
    monkeypatch.setattr(virtual_devices, "NOTICE_S", 0)  # the seat has its devices already
    monkeypatch.setattr(input_method, "LOOKS", 1)  # wev has no text field
    with closing(wayland.connect()) as controls:
        yield controls


def story(events):
    return " ".join(("+" if event.down else "-") + event.keysym for event in events)


def test_text_arrives_in_any_script_and_only_on_keys_that_have_characters(desk, controls):
    controls.type(MIXED + HAN + MIXED)
    pressed = [event for event in desk.pressed() if event.keysym not in ("Shift_L", "ISO_Level3_Shift")]
    assert "".join(event.text for event in pressed) == MIXED + HAN + MIXED
    assert {event.code for event in pressed} <= CHARACTER_KEYS  # Chromium takes key 14 for Backspace


@settings(max_examples=10)
@given(st.text(st.characters(categories=["L", "M", "N", "P", "S", "Zs"]), max_size=30))
def test_any_text_arrives(desk, controls, text):
    controls.type(text)
    assert desk.typed() == text


def test_any_line_end_is_one_enter(desk, controls):
    controls.type("a\r\nb\nc\rd\u2028\t")
    assert [event.code for event in desk.pressed()] == [30, 28, 48, 28, 46, 28, 32, 28, 15]


@pytest.mark.parametrize("text", ["ab\x08", "ab\x1b[A", "ab\ud800"])
def test_what_is_no_character_is_refused_before_anything_is_typed(desk, controls, text):
    with pytest.raises(ActionError, match=r"U\+\w{4}, which no key types"):
        controls.type(text)
    assert desk.events() == []


def test_the_users_layout_lock_and_fingers_change_nothing(desk, controls):
    desk.user.set_up("us,fr", active=1)
    desk.user.tap(58)
    desk.user.key(29, True)
    desk.forget()
    controls.type("water")
    controls.press(Chord.parse("alt+a"))
    pressed = [(event.keysym, event.modifiers, event.locks) for event in desk.pressed()]
    assert pressed == [*((letter, 0, 0) for letter in "water"), ("Alt_L", 0, 0), ("a", ALT, 0)]
    desk.user.tap(16)
    desk.user.key(29, False)
    assert [(event.keysym, event.modifiers, event.locks) for event in desk.pressed()] == [
        ("A", CTRL, CAPS_LOCK)
    ]


@pytest.mark.parametrize(
    ("chord", "code", "keysym", "modifiers"),
    [
        ("ctrl+shift+t", 20, "T", CTRL | SHIFT),
        ("shift+tab", 15, "ISO_Left_Tab", SHIFT),
        ("ctrl++", 13, "plus", CTRL | SHIFT),
        ("super+right_ctrl+f5", 63, "F5", SUPER | CTRL),
        ("ctrl+ж", 86, "Cyrillic_zhe", CTRL),
    ],
)
def test_a_chord_is_on_its_usual_keys_and_stays_down(desk, controls, chord, code, keysym, modifiers):
    controls.press(Chord.parse(chord))
    events = desk.events()
    down, up = events[len(events) // 2 - 1 :][:2]
    assert (down.code, down.keysym, down.modifiers) == (code, keysym, modifiers)
    assert up.ms - down.ms >= 20
    assert [event.code for event in events] == [event.code for event in reversed(events)]


def test_every_named_key_arrives(desk, controls, monkeypatch):
    monkeypatch.setattr(fingers, "DOWN_S", 0)
    for name in KEYS:
        controls.press(Chord((), name))
    expected = [(key.keysym, 84 if name == "altgr" else key.code) for name, key in KEYS.items()]
    assert [(event.keysym, event.code) for event in desk.pressed()] == expected


def test_a_held_key_joins_a_chord_but_not_text(desk, controls):
    controls.hold("ctrl")
    controls.press(Chord.parse("ctrl+c"))
    controls.type("é")
    controls.press(Chord.parse("v"))
    controls.release("ctrl")
    events = desk.events()
    assert [(event.keysym, event.modifiers & CTRL) for event in events if event.down and event.text] == [
        ("c", CTRL), ("eacute", 0), ("v", CTRL),
    ]  # fmt: skip
    assert story(events[-3:]) == "+v -v -Control_L"


def test_a_held_character_keeps_its_key_while_others_come_and_go(desk, controls):
    controls.hold("é")
    for key in "àçñü":
        controls.press(Chord((), key))
    controls.hold("ñ")
    controls.hold("ü")
    with pytest.raises(ActionError, match="Release one"):
        controls.hold("ø")
    controls.release("é")
    assert story(desk.events()).endswith("+udiaeresis -udiaeresis +ntilde +udiaeresis -eacute")


def test_closing_lets_go(desk, controls):
    controls.move_to(50, 50)
    controls.hold("shift")
    controls.hold("left")
    controls.button("left", down=True)
    controls.button("left", down=True)
    controls.close()
    assert story(desk.events()) == "+Shift_L +Left -Left -Shift_L"
    assert desk.window.pointer("button") == [
        f"button: 272 (left), state: {s}" for s in ("1 (pressed)", "0 (released)")
    ]


def test_the_pointer_moves_and_scrolls(desk, controls):
    controls.move_to(10, 10)
    controls.move_to(701, 333)
    controls.move_by(-30, 7)
    controls.scroll(-1, 2)
    desk.events()
    assert desk.window.pointer("motion")[-2:] == [
        "x, y: 701.000000, 333.000000",
        "x, y: 671.000000, 340.000000",
    ]
    notches = re.findall(r"axis: (\d) \(\w+\), discrete: (-?\d+)", desk.window.said())
    assert notches == [("0", "1"), ("0", "1"), ("1", "-1")]


def test_the_pointer_lands_on_the_very_pixel(desk, controls):
    points = [(x, x * 3 // 4) for x in range(0, 800, 7)]
    controls.move_to(300, 300)
    for point in points:
        controls.move_to(*point)
    desk.events()
    assert desk.window.pointer("motion")[-len(points) :] == [f"x, y: {x:f}, {y:f}" for x, y in points]


def test_the_pointer_reaches_a_scaled_monitor_and_no_gap(desk, controls):
    controls.move_to(-20, 150)
    controls.move_by(25, 0)
    desk.events()
    assert desk.window.pointer("enter")[-1].endswith("x, y: 5.000000, 150.000000")
    with pytest.raises(ActionError, match="No monitor shows the point -20, 450"):
        controls.move_to(-20, 450)


def test_the_check_sends_nothing(desk, controls):
    assert "accepted a keyboard" in controls.check()
    assert desk.events() == []


def test_text_reaches_an_x11_program(desk, controls, tmp_path):
    log, text = tmp_path / "xev.log", MIXED + HAN[:300]

    def typed():
        presses = [part for part in log.read_text(errors="replace").split("\n\n") if "KeyPress" in part]
        return "".join(re.findall(r'XmbLookupString gives \d+ bytes: \(.*?\) "(.*)"', "\n".join(presses)))

    xev = ["stdbuf", "--output=L", "xev", "-event", "keyboard"]
    with log.open("wb") as file, desk.sway.x11_program(xev, stdout=file):
        wait_for(lambda: "KeymapNotify" in log.read_text())
        controls.type(text)
        controls.press(Chord.parse("caps_lock"))
        controls.type("a$")
        wait_for(lambda: typed().endswith("$"))
    wait_for(lambda: "wl_keyboard] enter" in desk.window.said())
    assert typed() == text + "a$"


def test_a_line_with_an_emoji_goes_whole_to_a_program_that_takes_text(desk, controls, tmp_path, monkeypatch):
    """As keys it would reach Chromium cut to 16 bits."""
    monkeypatch.setattr(input_method, "LOOKS", 200)
    log, text = tmp_path / "foot.log", "plain\nan emoji " + "🙂" * 901 + "\t𠮷\nend\n"
    foot = ["foot", "--config=/dev/null", "sh", "-c", "stty -icanon; exec cat > typed"]
    environment = os.environ | {"LC_ALL": "C.UTF-8", "WAYLAND_DEBUG": "client"}
    with log.open("wb") as file, started(foot, cwd=tmp_path, env=environment, stderr=file):
        typed = tmp_path / "typed"
        wait_for(lambda: typed.exists() and re.search(r"wl_keyboard.\d+\.enter", log.read_text()))
        controls.type(text)
        wait_for(lambda: typed.read_bytes().endswith(b"end\n"))
    wait_for(lambda: "wl_keyboard] enter" in desk.window.said())
    assert typed.read_text("utf-8") == text
    assert 'commit_string("𠮷")' in log.read_text("utf-8")


def test_what_a_killed_run_held_is_let_go(desk, controls):
    script = (
        "from app.desktop.wayland import connect; c = connect(); c.hold('w'); c.button('left', down=True)"
    )
    controls.move_to(50, 50)
    subprocess.run([sys.executable, "-c", f"{script}; import os; os._exit(0)"], check=True)
    controls.release("w")
    controls.button("left", down=False)
    assert story(desk.events()).startswith("+w -w")
    assert desk.window.pointer("button")[-1].endswith("(released)")


def test_a_lost_compositor_is_named_and_a_new_one_is_used(tmp_path):
    with headless_sway():
        controls = wayland.connect()
        controls.hold("shift")
    with pytest.MonkeyPatch.context() as patch, pytest.raises(ActionError, match="No Wayland compositor"):
        patch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
        controls.type("a")
    with headless_sway(), closing(controls):
        controls.type("")  # so that the seat has a keyboard
        with witness(tmp_path) as window:
            controls.press(Chord.parse("b"))
            assert wait_for(window.key_events)[0].text == "b"
