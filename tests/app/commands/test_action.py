import pytest

from app.commands import Action, ActionError, Kind
from app.commands.chord import Chord


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Ctrl+Shift+T", ("ctrl", "shift", "t")),
        ("control + Page Down", ("ctrl", "pagedown")),
        ("Ctrl++", ("ctrl", "+")),
        ("Meta+Return", ("super", "enter")),
        ("F11", ("f11",)),
        ("Volume Up", ("volumeup",)),
    ],
)
def test_chords_are_read_as_people_write_them(text, keys):
    assert Chord.parse(text).keys == keys


@pytest.mark.parametrize(("text", "said"), [("Ctrl+Banana", "pageup"), ("A+B", "Ctrl"), ("", "keys")])
def test_a_wrong_chord_lists_what_would_do(text, said):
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
