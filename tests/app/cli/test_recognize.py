import numpy as np
import pytest
import soundfile

from recognizer import ENGINES, Recognizer, Vocabulary
from tests.app.cli.demo import SAMPLES, chained
from tests.app.cli.running import wordwarp


def test_one_line_for_each_file_in_order(demo_vocabulary):
    files = [f"{path.parent}/./{path.name}" for path in SAMPLES.values()]
    ran = wordwarp("recognize", demo_vocabulary, files[0], "--json", *files[1:])
    assert (ran.status, ran.err) == (0, "")
    assert [line["file"] for line in ran.lines] == files
    assert [line["word"] for line in ran.lines] == [*list(SAMPLES)[:-1], None]
    for line in ran.lines:
        assert line["nearest"] == line["candidates"][0]["word"]
        assert (line["reason"] is None) == (line["word"] is not None)
        assert 0 <= line["confidence"] <= 1
        assert 0 <= line["start"] < line["end"] <= soundfile.info(line["file"]).duration + 0.001


@pytest.mark.parametrize("engine", ENGINES)
def test_a_batch_carries_on_past_odd_files(demo_vocabulary, tmp_path, engine):
    odd = {
        "nan": np.full(999, np.nan),
        "none": np.zeros(0),
        "silence": np.zeros(16_000),
        "5 ms": np.ones(80) / 9,
    }
    for name, samples in odd.items():
        soundfile.write(tmp_path / name, samples, 16_000, "FLOAT", format="WAV")
    (tmp_path / "text").write_text("not audio")
    files = [*(tmp_path / name for name in (*odd, "text", "missing", ".")), SAMPLES["stop"]]
    ran = wordwarp("recognize", demo_vocabulary, *files, "--json", "--engine", engine)
    nan, none, silence, brief, text, missing, folder, good = ran.lines
    assert ran.status == 1
    assert all(line.keys() == {"file", "error"} for line in (nan, none, text, missing, folder))
    assert (silence["word"], silence["nearest"], brief["word"]) == (None, None, None)
    assert good["nearest"] == "stop"


def test_a_chain_is_rejected_as_one_word_and_listed_beside_that(demo_vocabulary, tmp_path):
    said = ["lights on", "stop", "next page"]
    recognize = ("recognize", demo_vocabulary, chained(tmp_path / "chain.wav", *said))
    (line,) = wordwarp(*recognize, "--json").lines
    assert (line["word"], [part["word"] for part in line["chain"]]) == (None, said)
    assert "as a chain, “lights on · stop · next page”" in wordwarp(*recognize).out
    assert "chain" not in wordwarp(*recognize, "--json", "--engine", "mfcc").lines[0]


def test_an_accepted_word_is_not_decoded_as_a_chain(demo_vocabulary, monkeypatch):
    monkeypatch.delattr(Recognizer, "chain")
    assert wordwarp("recognize", demo_vocabulary, SAMPLES["stop"], "--json").lines[0]["word"] == "stop"


def test_readable_output(demo_vocabulary):
    ran = wordwarp("recognize", demo_vocabulary, SAMPLES["stop"], "no\nfile", SAMPLES["good morning"])
    accepted, rejected = ran.out.splitlines()
    assert accepted.startswith(f"{SAMPLES['stop']}: stop (")
    assert ": rejected: " in rejected and "nearest is" in rejected
    assert ran.refused(r"Cannot read no\nfile")


def test_strictness_never_lets_more_through(demo_vocabulary):
    def accepted(strictness):
        ran = wordwarp("recognize", demo_vocabulary, *SAMPLES.values(), "--json", "--strictness", strictness)
        return {line["file"] for line in ran.lines if line["word"]}

    assert accepted(1) <= accepted(0.5) <= accepted(0) != set()
    assert wordwarp("recognize", demo_vocabulary, "x", "--strictness", "nan").status == 2


def test_a_vocabulary_or_engine_that_cannot_be_used_gets_one_line(demo_vocabulary, tmp_path):
    Vocabulary.open(tmp_path / "empty", create=True).close()
    assert wordwarp("recognize", tmp_path / "empty", SAMPLES["stop"]).refused("has no takes")
    assert wordwarp("recognize", tmp_path / "missing", SAMPLES["stop"]).refused("does not exist")
    assert wordwarp("recognize", SAMPLES["stop"], demo_vocabulary).refused("not a Wordwarp vocabulary")
    assert wordwarp("recognize", demo_vocabulary, "x", "--engine", "best").refused("classic")
    assert not (tmp_path / "missing").exists()
