"""Words from files' names, and takes from a recording of repetitions."""

import numpy as np
import pytest

from recognizer import folders
from recognizer.audio import Audio, write_wav
from recognizer.errors import AudioError
from recognizer.folders import layout
from recognizer.folders.numbering import words_in
from recognizer.folders.repetitions import takes_in
from recognizer.vocabulary import Vocabulary
from tests.app.cli.demo import breath
from tests.demo_takes import take_audio
from tests.recordings import contents, hiss, lay_out
from tests.signals import noise
from tests.sounds import click, scene


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ("stop_1|stop-02|stop (3)|04 stop|stop5|stop|stop take 7|stop_1 copy|stop.9", "stop|" * 8 + "stop"),
        ("lights on 1|lights on 2|go1|stop (3)", "lights on|lights on|go|stop"),
        ("قف_١|قف ٢|停1|停２|रुको-३", "قف|قف|停|停|रुको"),
        ("channel 4_1|channel 5 1|channel 5 2", "channel 4|channel 5|channel 5"),
        ("channel 4|channel 4 (2)|channel 5", "channel 4|channel 4|channel 5"),
        ("01 channel 4|02 channel 4", "channel 4|channel 4"),
        ("7_1|7_2|7|8 (1)|10-1", "7|7|7|8|10"),
        ("f1|f2|f3|f4_1|mp3|3d", "f1|f2|f3|f4|mp3|3d"),
        ("record_1|zoom 1|zoom in_1|take off", "record|zoom|zoom in|take off"),
        ("1|02|Recording 001|New Recording|take3|ZOOM0001|20240131_120000|AUD-20240131-WA0001", "|" * 7),
    ],
)
def test_a_word_is_a_name_less_its_numbering(names, words):
    assert words_in(names.split("|")) == [word or None for word in words.split("|")]


def test_beside_word_folders_a_loose_file_has_to_look_like_a_take(tmp_path):
    folder = lay_out(tmp_path / "takes", ["stop"], takes=1)
    for name in "stop", "go_1", "try me", "Recording 2":
        write_wav(folder / f"{name}.wav", hiss())
    assert folders.find_takes(folder) == {
        "stop": [folder / "stop/0.wav", folder / "stop.wav"],
        "go": [folder / "go_1.wav"],
    }
    assert [path.stem for path in layout.survey(folder).strays] == ["Recording 2", "try me"]


@pytest.mark.parametrize(("limit", "things"), [("MOST_TAKES", "recordings"), ("MOST_WORDS", "words")])
def test_a_folder_past_a_limit_is_refused_before_anything_is_added(
    vocabulary, tmp_path, monkeypatch, limit, things
):
    monkeypatch.setattr(layout, limit, 2)
    with pytest.raises(AudioError, match=f"more than 2 {things}"):
        list(folders.enroll(vocabulary, lay_out(tmp_path / "takes", "abc", takes=1)))
    assert vocabulary.words() == []


@pytest.mark.parametrize("gap_s", [0.45, 1.0])
def test_each_repetition_is_a_take(gap_s):
    audio, spans = breath("lights on", "lights on", "lights on", gap_s=gap_s)
    takes, doubt = takes_in(audio)
    assert (len(takes), doubt) == (3, None)
    said_s = spans[0][1] - spans[0][0]
    assert all(said_s < take.duration < said_s + 0.8 for take, _ in takes)


@pytest.mark.parametrize(
    "said", [("stop", "stop"), ("stop", "next page"), ("stop", "next page", "lights on")]
)
def test_a_phrase_with_pauses_stays_whole(said):
    audio, _ = breath(*said, gap_s=0.45)
    assert takes_in(audio) == ([(audio, None)], None)


def test_a_phrase_with_too_long_a_pause_stays_whole_with_a_warning():
    audio, _ = breath("stop", "next page", gap_s=1)
    takes, doubt = takes_in(audio)
    assert takes == [(audio, None)]
    assert "pause too long" in doubt


def test_a_repeated_phrase_is_cut_only_between_its_repetitions():
    phrase, spans = breath("stop", "next page", gap_s=0.45)
    once = phrase.between(1.4, spans[-1][1] + 0.6).samples
    assert len(takes_in(Audio(np.tile(once, 3), phrase.rate)).takes) == 3


def test_a_breath_or_a_click_beside_the_word_is_no_take():
    word = take_audio("stop").resampled(16_000).samples
    audio = scene(5, {0.4: noise(0.3, 16_000, 0.004), 1.8: word, 4.3: click()})
    assert takes_in(audio) == ([(audio, None)], None)


def test_an_exported_take_is_never_split(vocabulary, tmp_path):
    vocabulary.add_take("stop", breath("stop", "stop", "stop", gap_s=1)[0])
    folders.export(vocabulary, tmp_path / "export")
    with Vocabulary.open(tmp_path / "copy", create=True) as copy:
        list(folders.enroll(copy, tmp_path / "export"))
        assert contents(copy) == contents(vocabulary)
        (tmp_path / "export/stop/1.wav").rename(tmp_path / "export/stop/memo.wav")
        assert [each.part for each in folders.enroll(copy, tmp_path / "export")] == [1, 2, 3]
