import shutil

import pytest

from recognizer.engines import ENGINES
from recognizer.vocabulary import Vocabulary
from tests.app.cli.running import wordwarp
from tests.demo_takes import enrol, take_audio, take_file


@pytest.fixture
def words(tmp_path):
    with Vocabulary.open(tmp_path / "words", create=True) as vocabulary:
        enrol(vocabulary, "stop", "play music")
    return tmp_path / "words"


def test_every_engine_gets_a_line_of_json(words):
    ran = wordwarp("evaluate", words, "--json")
    assert [line["engine"] for line in ran.lines] == list(ENGINES)
    assert (ran.status, ran.lines[0]["known"], ran.lines[0]["accuracy"]) == (0, 6, 1)
    for line in ran.lines:
        assert line["accepted"] + line["rejected"] + line["mistaken"] == pytest.approx(1, abs=1e-3)
        assert line["milliseconds"] > 0


def test_the_table_names_confusions_and_untested_words(words):
    with Vocabulary.open(words) as vocabulary:
        vocabulary.add_take("stop", take_audio("next page", 1))
        vocabulary.add_take("next page", take_audio("next page", 2))
    ran = wordwarp("evaluate", words, "--engine", "mfcc")
    assert "85.7%" in ran.out
    assert "1 x “stop” as “next page”" in ran.out
    assert "“next page”" in ran.err


def test_a_folder_with_an_unknown_word_and_a_bad_file(words, tmp_path):
    for word in ("stop", "next page"):
        (tmp_path / "test" / word).mkdir(parents=True)
        shutil.copy(take_file(word), tmp_path / "test" / word)
    (tmp_path / "test" / "stop" / "empty.wav").touch()
    ran = wordwarp("evaluate", words, tmp_path / "test", "--engine", "classic", "--json")
    (line,) = ran.lines
    assert (line["known"], line["unknown"], line["accuracy"], line["unknown_accepted"]) == (1, 1, 1, 1)
    assert ran.refused("empty.wav")


def test_bad_input_gets_one_line(words, tmp_path):
    (tmp_path / "empty").mkdir()
    with Vocabulary.open(tmp_path / "single", create=True) as vocabulary:
        enrol(vocabulary, "stop", takes=(1,))
    assert wordwarp("evaluate", tmp_path / "single").refused("two takes")
    assert wordwarp("evaluate", tmp_path / "absent").refused("absent")
    assert wordwarp("evaluate", words, tmp_path / "absent").refused("absent")
    assert wordwarp("evaluate", words, tmp_path / "empty").refused("empty")
    assert wordwarp("evaluate", words, "--engine", "best").refused("Choose from: standard")
