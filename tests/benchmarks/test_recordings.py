"""Laying out the recordings, from small made-up trees in the shape of their sources."""

import subprocess
from itertools import product

import numpy as np
import pytest
import soundfile

from tests.benchmarks.recordings import surroundings
from tests.benchmarks.recordings.command import main
from tests.benchmarks.recordings.words import DIGITS
from tests.signals import tone


def put(path, samples, rate=16000, **kind):
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, samples, rate, **kind)


def mark(path, number, rate=16000):
    """A file that is known by its length."""
    put(path, np.full(number, 0.25), rate)


def lengths(folder, pattern):
    return [soundfile.info(file).frames for file in sorted(folder.glob(pattern))]


@pytest.fixture
def laid_out(tmp_path):
    def run(status=0):
        assert main([str(tmp_path), "--into", str(tmp_path / "out")]) == status
        return tmp_path / "out"

    return run


def digits(folder, speakers):
    for (number, speaker), take in product(enumerate(speakers), range(12)):
        mark(
            folder / f"free-spoken-digit-dataset/recordings/7_{speaker}_{take}.wav",
            100 * number + take + 1,
            8000,
        )


def test_the_first_three_takes_by_name_enrol_and_five_more_are_spread(tmp_path, laid_out, capsys):
    digits(tmp_path, "dcba")
    english = laid_out() / "words" / "english"
    # By name they run 0 1 10, then 11 2 3 4 5 6 7 8 9.
    assert lengths(english, "s01/seven/*") == [301 + take for take in (0, 1, 10, 11, 3, 5, 7, 9)]
    assert lengths(english, "*/seven/1.flac") == [301, 201, 101]
    assert soundfile.info(english / "s01/seven/1.flac").samplerate == 8000
    said = capsys.readouterr().out.partition("Missing from")[2]
    assert "https://github.com/zhongyuchen/DSPSpeech-20" in said and "free-spoken" not in said


def test_words_get_their_names_and_a_speaker_short_of_takes_is_passed_over(tmp_path, laid_out):
    arabic = tmp_path / "arabic-speech-commands-dataset"
    mark(arabic / "background_noise/washing_machine.wav", 50)
    for speaker, take in product(range(1, 14), range(1, 9)):
        mark(arabic / f"dataset/zoom in/{speaker:08}_NO_{take:02}.wav", speaker)
        for word in ("05", "12") if speaker > 1 else ("05",):
            name = f"163{speaker:02}"
            mark(tmp_path / f"DSPSpeech-20/speech_data/{name}/{name}-{word}-{take:02}.wav", speaker)
    out = laid_out()
    assert lengths(out, "words/arabic/*/zoom in/8.flac") == list(range(1, 11))
    assert lengths(out, "words/mandarin/*/总工/8.flac") == list(range(2, 14))
    assert lengths(out, "words/mandarin/s01/speech/*") == [2] * 8
    assert lengths(out, "noise/washing_machine.flac") == [50]


def test_a_phrase_is_cut_from_its_sentence_by_the_alignment(tmp_path, laid_out):
    put(tmp_path / "said.wav", np.r_[np.zeros(16000), tone(440, 1, 16000)])
    for folder in ("s1", "align"):
        (tmp_path / "grid" / folder).mkdir(parents=True)
    for name, third in ("bbaf2n", "at"), ("bbif2n", "in"):
        video = tmp_path / f"grid/s1/{name}.mpg"
        subprocess.run(
            ["ffmpeg", "-v", "error", "-i", tmp_path / "said.wav", "-ar", "44100", video], check=True
        )
        rows = f"0 25000 sil\n25000 29000 bin\n29000 34000 blue\n34000 37500 {third}\n37500 41000 f\n"
        (tmp_path / f"grid/align/{name}.align").write_text(rows)
    speaker = laid_out() / "phrases/grid/s01"
    assert lengths(speaker, "others/bin blue in/1.flac") == [16000]
    quarters = soundfile.read(speaker / "enrolled/bin blue at/1.flac")[0].reshape(4, -1).std(axis=1)
    assert list(quarters > 0.2) == [False, True, True, False]


def test_strings_are_named_for_what_is_said(tmp_path, laid_out):
    folder = tmp_path / "CS304_group_project/recordings"
    for word, take in product(DIGITS, (1, 10, 11, 12, 13)):
        mark(folder / f"{word}{take}.wav", take)
    mark(folder / "1357902468_4.wav", 40)
    mark(folder / "8212176342.wav", 50)
    speaker = laid_out() / "strings/digits/s01"
    assert lengths(speaker, "words/nine/*") == [10, 11, 12]
    said = [file.name for file in (speaker / "said").iterdir()]
    assert said == ["one three five seven nine zero two four six eight_4.flac"]


def test_clicks_are_kept_unchanged_from_those_who_made_enough(tmp_path, laid_out):
    folder = tmp_path / "Nonverbal-Vocalization-Dataset/dataset/tongue-clicking"
    for person in range(17):
        put(folder / f"{person:04}_2.wav", np.tile(np.pad([0.5] * 80, 2000 + person), 5 if person else 4))
    files = sorted(laid_out().glob("sounds/clicks/*/clicks.wav"))
    assert [f.read_bytes() for f in files] == [(folder / f"{n:04}_2.wav").read_bytes() for n in range(1, 16)]


def test_talk_is_joined_into_files_without_the_strings_of_digits(tmp_path, laid_out, monkeypatch):
    monkeypatch.setattr(surroundings, "TALK_FILE_S", 1)
    texts = ("THE WHITE ONE", "TWO TWO SEVEN", "BYE", "TREES", "GOOD JOB")
    for number, samples in enumerate((9000, 5000, 8000, 16500, 4000)):
        mark(tmp_path / f"speechocean762/WAVE/SPEAKER0005/00005000{number}.WAV", samples)
        mark(tmp_path / f"speech-to-intent-benchmark/data/speech/clean/{number}.wav", samples)
    (tmp_path / "speechocean762/train").mkdir()
    (tmp_path / "speechocean762/train/text").write_text(
        "".join(f"00005000{n}\t{t}\n" for n, t in enumerate(texts))
    )
    out = laid_out()
    assert lengths(out, "talk/learners-0[12].opus") == lengths(out, "talk/learners*") == [17000, 16500]
    assert lengths(out, "talk/orders-*.opus") == [22000, 16500]


def test_the_surroundings_come_out_in_one_channel_at_16_khz(tmp_path, laid_out, monkeypatch):
    monkeypatch.setattr(surroundings, "EXCERPT", 4000)
    monkeypatch.setattr(surroundings, "DISTRACTING_TALK_S", 2)
    stereo = np.c_[tone(300, 0.5, 44100), tone(500, 0.5, 44100)]
    for path in (
        "free-music/mp3/Fate.mp3",
        "free-music/mp3/Home.mp3",
        "blanket/data/resources/sounds/city.ogg",
        "blanket/data/resources/sounds/coffee-shop.ogg",
        "speech_commands/_background_noise_/doing_the_dishes.wav",
        "speech_commands/_background_noise_/exercise_bike.wav",
        *(f"ESC-10/00{kind} - Sound/1-1-A.ogg" for kind in range(1, 10)),
    ):
        put(tmp_path / path, stereo, 44100)
    for name in "abc":
        put(tmp_path / f"an4/wav/an4_clstk/{name}/an1-{name}-b.sph", tone(300, 0.5, 16000), format="NIST")
    clap = np.pad([0.5], (5000, 20000))
    put(tmp_path / "ir-survey/Audio/h010_Livingroom_31txts.wav", clap)
    put(tmp_path / "selected-topics-in-audio-signal-processing-exercises/data/rir_clap.wav", clap)
    out = laid_out()
    assert {(info.samplerate, info.channels) for info in map(soundfile.info, out.glob("*/*"))} == {(16000, 1)}
    assert lengths(out, "noise/*.flac") == [4000] * 4
    assert lengths(out, "music/tunes.opus") == [8000]
    assert lengths(out, "distractors/*.flac") == [5 * 20000, 2 * 20000]
    assert [soundfile.read(file)[0].argmax() for file in out.glob("rooms/*.flac")] == [32, 32]


def test_each_htk_configuration_stands_beside_its_output(tmp_path, laid_out):
    data = tmp_path / "kaldi/src/feat/test_data"
    data.mkdir(parents=True)
    names = {
        "test.wav": "test.wav",
        "mfcc2.conf": "hcopy2.conf",
        "mfcc2.htk": "test.wav.fea_htk.2",
        "fbank1.conf": "fbank1.conf",
        "fbank1.htk": "test.wav.fbank_htk.1",
    }
    for name in (*names.values(), "plp1.conf"):
        (data / name).write_text(name)
    assert {file.name: file.read_text() for file in laid_out().glob("htk/*")} == names


def test_a_broken_source_leaves_nothing_and_stops_no_other(tmp_path, laid_out, capsys):
    digits(tmp_path, "abc")
    (tmp_path / "free-spoken-digit-dataset/recordings/7_c_0.wav").write_text("not sound")
    (tmp_path / "DSPSpeech-20").mkdir()
    mark(tmp_path / "ir-survey/h010_Livingroom_31txts.wav", 50)
    assert [folder.name for folder in laid_out(status=1).iterdir()] == ["rooms"]
    said = capsys.readouterr().out
    assert "7_c_0.wav" in said and "DSPSpeech-20: it has 0 of speech_data/" in said
