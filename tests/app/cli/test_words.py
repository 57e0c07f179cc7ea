import pytest

from recognizer.vocabulary import Vocabulary, default_path
from tests.app.cli.running import wordwarp


def test_words_are_listed_renamed_and_removed(demo_vocabulary):
    assert wordwarp("words", demo_vocabulary, "--rename", "stop", "停止").status == 0
    assert wordwarp("words", demo_vocabulary, "--remove", "lights on", "--remove", "lights off").status == 0
    assert wordwarp("words", demo_vocabulary, "--strictness", "next page", "0.9").status == 0
    assert wordwarp("words", demo_vocabulary).out.splitlines() == [
        "next page   3 takes  strictness 0.9",
        "play music  3 takes",
        "停止        3 takes",
        f"3 words, 9 takes and 0 counter-examples in {demo_vocabulary}",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["words", "--remove", "stop", "--remove", "go"], "no word “go”"),
        (["words", "--rename", "stop", "next page"], "already"),
        (["words", "--strictness", "stop", "2"], "0 to 1"),
        (["actions", "--set", "stop", "explode"], "Choose from"),
        (["actions", "--set", "stop", "run 'open"], "quotation"),
        (["actions", "--set", "stop", "type"], "text to type"),
        (["actions", "--approve", "stop"], "has an action"),
    ],
)
def test_a_wrong_change_gets_one_line_and_changes_nothing(demo_vocabulary, arguments, cause):
    before = demo_vocabulary.read_bytes()
    assert wordwarp(*arguments, demo_vocabulary).refused(cause)
    assert demo_vocabulary.read_bytes() == before


def test_a_word_list_goes_into_the_default_vocabulary(tmp_path):
    with Vocabulary.open(default_path(), create=True) as vocabulary:
        vocabulary.add_word("two")
    (tmp_path / "list.txt").write_text("one\r\n\r\ntwo\r\n", "utf-16")
    lines = wordwarp("words", "--add-list", tmp_path / "list.txt", "--json").lines
    assert lines == [{"word": word, "takes": 0, "strictness": None} for word in ("two", "one")]


def test_an_action_set_here_is_approved_for_this_file_alone(demo_vocabulary, tmp_path):
    action = {"kind": "run", "arguments": ["notify-send", "two words", "$HOME"]}
    ran = wordwarp("actions", demo_vocabulary, "--set", "stop", "run notify-send 'two words' $HOME", "--json")
    assert ran.lines == [{"word": "stop", "action": action, "approved": True}]
    moved = demo_vocabulary.rename(tmp_path / "from elsewhere")
    assert not wordwarp("actions", moved, "--json").lines[0]["approved"]
    assert "wake word is “next page”" in wordwarp("actions", moved, "--wake-word", "next page").out
    assert wordwarp("actions", moved, "--clear", "stop", "--json").lines == []
