import random
import shlex

import pytest

from app.commands import Action, ActionError, Kind
from app.commands.arguments import split_arguments
from app.commands.chord import NAMED_KEYS, Chord


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Ctrl+Shift+T", ("ctrl", "shift", "t")),
        ("control + Page Down", ("ctrl", "pagedown")),
        ("Ctrl++", ("ctrl", "+")),
        ("Meta+Return", ("super", "enter")),
        ("F11", ("f11",)),
        ("Volume Up", ("volumeup",)),
        ("volume_up", ("volumeup",)),
        ("RightCtrl+KP Enter", ("right_ctrl", "kp_enter")),
        ("Control_L+numpad7", ("ctrl", "kp_7")),
        ("AltGr+_", ("altgr", "_")),
        ("Alt+Left", ("alt", "left")),
        ("ralt+Num -", ("right_alt", "kp_minus")),
        ("Print-Screen", ("print",)),
        ("Next", ("next",)),
    ],
)
def test_chords_are_read_as_people_write_them(text, keys):
    assert Chord.parse(text).keys == keys


@pytest.mark.parametrize(
    ("text", "said"),
    [("Ctrl+Banana", "F5"), ("pagup", "mean pageup"), ("A+B", "Ctrl"), ("", "keys"), ("Ctrl+", "missing")],
)
def test_a_wrong_chord_says_what_would_do(text, said):
    with pytest.raises(ActionError, match=said):
        Action(Kind.KEYS, (text,))


def test_the_stored_form_is_as_documented():
    stored = {"kind": "run", "arguments": ["notify-send", "good morning"]}
    assert Action.from_json(stored).to_json() == stored
    assert str(Action.from_json(stored)) == "Run notify-send 'good morning'"


@pytest.mark.parametrize(
    "stored",
    [
        "run",
        {"kind": "teleport", "arguments": []},
        {"kind": "run", "arguments": "ls"},
        {"kind": "run", "arguments": [1]},
        {"kind": "type", "arguments": ["a", "b"]},
    ],
)
def test_a_damaged_action_is_refused(stored):
    with pytest.raises(ActionError):
        Action.from_json(stored)


def test_a_description_hides_nothing():
    assert str(Action(Kind.TYPE, ("hi\n\u202ebye",))) == "Type “hi\\n\\u202ebye”"


def test_no_other_spelling_hides_a_keys_own_name():
    for name in NAMED_KEYS:
        assert Chord.parse(name).key == Chord.parse(name.replace("_", "").upper()).key == name


@pytest.mark.parametrize(
    ("system", "escapes", "line", "arguments"),
    [
        ("linux", False, r'a\b "two words"', (r"a\b", "two words")),
        ("linux", False, "echo #1 '' $X;", ("echo", "#1", "", "$X;")),
        ("linux", True, r"touch a\ b", ("touch", "a b")),
        ("linux", True, r"C:\Tools\x.exe", (r"C:\Tools\x.exe",)),
        (
            "win32",
            True,
            r'x \\host\share "C:\My Files\" .\a',
            ("x", r"\\host\share", "C:\\My Files\\", r".\a"),
        ),
        ("win32", True, r"C:\O'Neil\x.exe it's --to='a b'", (r"C:\O'Neil\x.exe", "it's", "--to=a b")),
    ],
)
def test_arguments_are_split_at_spaces_outside_quotes(system, escapes, line, arguments):
    assert split_arguments(line, escapes=escapes, system=system) == arguments


@pytest.mark.parametrize("system", ["linux", "win32"])
def test_arguments_are_read_back_as_they_are_shown(system):
    rng = random.Random(0)
    for _ in range(300):
        arguments = tuple("".join(rng.choices("aé \\'\"=:", k=rng.randrange(5))) for _ in range(3))
        assert split_arguments(shlex.join(arguments), system=system) == arguments
    with pytest.raises(ActionError, match="not closed"):
        split_arguments('a "b', system=system)
