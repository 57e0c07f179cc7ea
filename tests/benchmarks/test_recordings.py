"""Checking recordings against their manifest."""

import numpy as np
import pytest
import soundfile

from tests.benchmarks.recordings import MANIFEST, fingerprint, main
from tests.corpora import CORPORA, corpus


@pytest.fixture
def check(tmp_path, capsys):
    """Against a manifest of two made-up files."""
    (tmp_path / "words").mkdir()
    for name in "ab":
        soundfile.write(tmp_path / "words" / f"{name}.flac", np.arange(ord(name), dtype=np.int16), 16000)

    def run(*flags):
        return main(
            [str(tmp_path / "words"), "--manifest", str(tmp_path / "list"), *flags]
        ), capsys.readouterr().out

    run("--write")
    return run


def test_the_same_samples_match_however_they_were_packed(check, tmp_path):
    file = tmp_path / "words" / "a.flac"
    before = file.read_bytes()
    soundfile.write(file, np.arange(ord("a"), dtype=np.int16), 16000, compression_level=0)
    assert file.read_bytes() != before
    assert check() == (0, f"2 of 2 files in {file.parent} match.\n")


def test_what_is_missing_changed_or_added_is_named(check, tmp_path):
    (tmp_path / "words" / "a.flac").rename(tmp_path / "words" / "c.flac")
    (tmp_path / "words" / "b.flac").write_text("no sound")
    status, said = check()
    assert status == 1
    assert said.splitlines()[:3] == [
        "1 missing: a.flac ",
        "1 different: b.flac ",
        "1 not in the manifest: c.flac ",
    ]


def test_the_manifest_is_of_the_recordings_that_the_tests_use():
    wanted = dict(line.split("\t") for line in MANIFEST.read_text("utf-8").splitlines())
    files = sorted(corpus("words").glob("*/s01/*/1.flac"))
    assert files
    assert [fingerprint(each) for each in files] == [
        wanted[each.relative_to(CORPORA).as_posix()] for each in files
    ]
