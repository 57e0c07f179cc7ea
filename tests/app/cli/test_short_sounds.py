import numpy as np
import pytest

from recognizer.audio import write_wav
from tests.app.cli.running import wordwarp
from tests.demo_takes import take_file
from tests.sounds import alone, click


@pytest.fixture
def clicks(tmp_path):
    paths = [tmp_path / f"{seed}.wav" for seed in range(4)]
    for seed, path in enumerate(paths):
        write_wav(path, alone(click(seed)))
    return paths


def test_clicks_are_enrolled_with_no_warning_and_recognised(clicks, tmp_path):
    enrolled = wordwarp("enroll", tmp_path / "words", "--word", "click", *clicks[:3])
    assert (enrolled.status, enrolled.err) == (0, "")
    assert wordwarp("recognize", tmp_path / "words", clicks[3], "--json").lines[0]["word"] == "click"


def test_a_click_is_aligned_in_fine_bands_even_with_a_word(clicks):
    alike, unlike = (
        wordwarp("align", clicks[0], b, "--json").lines[0] for b in (clicks[1], take_file("stop"))
    )
    assert list(alike["streams"]) == list(unlike["streams"]) == ["fine bands"]
    assert 2 * alike["distance"] < unlike["distance"]
    assert wordwarp("align", *clicks[:2], "--stream", "cepstra").refused("Choose from: fine bands")


def test_a_clicks_features_are_4_ms_apart(clicks, tmp_path):
    assert wordwarp("features", "--engine", "standard", clicks[0], tmp_path / "click.csv").status == 0
    times = np.genfromtxt(tmp_path / "click.csv", delimiter=",", names=True)["time_s"]
    assert np.diff(times) == pytest.approx(0.004, abs=1e-5)
