import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.errors import VocabularyError
from recognizer.vocabulary import Vocabulary, Word
from tests.recordings import contents, hiss

HERE = Path(__file__).parent
needs_fork = pytest.mark.skipif(sys.platform == "win32", reason="needs fork")


def mishap(name):
    command = [sys.executable, "-m", "tests.recognizer.vocabulary.mishaps", name]
    return json.loads(subprocess.run(command, cwd=HERE.parents[2], stdout=subprocess.PIPE, check=True).stdout)


def execute(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)


@needs_fork
def test_killed_at_200_moments_it_keeps_every_take_reported_saved():
    outcomes = mishap("killed")
    assert [outcome["error"] for outcome in outcomes] == [""] * 200
    assert any(outcome["mid_write"] and outcome["saved"] for outcome in outcomes)


@needs_fork
def test_when_the_file_cannot_grow_it_keeps_every_take_reported_saved():
    failed = [outcome for outcome in mishap("full") if outcome["saved"] < 27]
    assert {outcome["saved"] for outcome in failed} >= {0, 12}
    assert all(outcome["error"].startswith("VocabularyError: The disk") for outcome in failed)


def test_a_full_disk_loses_only_the_edit_under_way(vocabulary):
    before = contents(vocabulary)
    vocabulary._database.rows("PRAGMA max_page_count = 1")  # SQLite's own stand-in for a full disk
    with pytest.raises(VocabularyError), vocabulary.edit("Several"):
        vocabulary.remove_take(1)
        with pytest.raises(VocabularyError, match="is full: free some space"):
            vocabulary.add_take("new", hiss(seconds=1))
        vocabulary.add_take("new", hiss(seconds=1))
    vocabulary.cache("key", {1: {"x": np.zeros(9999)}})
    assert contents(vocabulary) == before


@needs_fork
def test_in_a_read_only_folder_it_can_be_read_and_says_why_it_cannot_be_changed():
    errors = mishap("read-only")
    assert errors["reading"] == ""
    assert "its folder is read-only" in errors["adding"]
    assert "permissions" in errors["creating"]


def replaced_by_another_programs(path):
    path.unlink()
    execute(path, "PRAGMA journal_mode = WAL; CREATE TABLE words (name); INSERT INTO words VALUES ('x')")


@pytest.mark.parametrize("create", [False, True])
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_text("shopping list\n" * 99), "not a Wordwarp vocabulary"),
        (lambda path: path.write_text("x"), "not a Wordwarp vocabulary"),
        (replaced_by_another_programs, "not a Wordwarp vocabulary"),
        (lambda path: execute(path, "PRAGMA user_version = 2; DROP TABLE takes"), "newer release"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (
            lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(path.stat().st_size, b"\xff")),
            "damaged",
        ),
        (lambda path: execute(path, "DROP TABLE recordings"), "damaged"),
        (lambda path: execute(path, "DELETE FROM words"), "damaged"),
        (lambda path: execute(path, "UPDATE takes SET frames = 1e15"), "damaged"),
        (lambda path: execute(path, "UPDATE words SET action = 'import os'"), "damaged"),
        (
            lambda path: execute(path, "CREATE TRIGGER t INSERT ON words BEGIN DELETE FROM takes; END"),
            "triggers",
        ),
    ],
)
def test_a_file_that_is_not_fit_to_use_is_refused_by_name_and_left_untouched(
    vocabulary, spoil, cause, create
):
    vocabulary.close()
    spoil(path := vocabulary.path)
    before = path.read_bytes()
    with pytest.raises(VocabularyError, match=cause) as refusal:
        Vocabulary.open(path, create=create)
    assert str(path) in str(refusal.value)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_a_missing_or_empty_file_is_made_a_vocabulary_only_on_request(tmp_path):
    (tmp_path / "empty").touch()
    for name, cause in (("new/missing", "does not exist"), ("empty", "empty file")):
        with pytest.raises(VocabularyError, match=cause):
            Vocabulary.open(tmp_path / name)
        with Vocabulary.open(tmp_path / name, create=True) as vocabulary:
            assert vocabulary.words() == []


def test_one_damaged_take_does_not_spoil_the_others(vocabulary):
    execute(
        vocabulary.path,
        "UPDATE recordings SET data = (SELECT data FROM recordings WHERE id = 3) WHERE id = 1",
    )
    with pytest.raises(VocabularyError, match=r"Take 1 .* is damaged"):
        vocabulary.audio(1)
    vocabulary.remove_take(1)
    np.testing.assert_array_equal(vocabulary.audio(2).samples, hiss(1).samples)


@given(seed=st.integers(0, 10**6))
def test_flipped_bytes_give_the_right_audio_or_a_clear_error(vocabulary, tmp_path, seed):
    data = np.fromfile(vocabulary.path, np.uint8)
    data[np.random.default_rng(seed).choice(np.flatnonzero(data), 2)] ^= 0x11
    data.tofile(tmp_path / "flipped")
    try:
        with Vocabulary.open(tmp_path / "flipped") as flipped:
            for take in flipped.takes():
                assert any(np.array_equal(flipped.audio(take.id).samples, hiss(n).samples) for n in range(3))
    except VocabularyError as error:
        assert "flipped" in str(error)


def test_a_version_1_file_opens(tmp_path):
    """Never write version-1.wordwarp again: every release must open this very file."""
    steps = np.arange(-400, 400, dtype=np.float32)
    with Vocabulary.open(shutil.copy(HERE / "version-1.wordwarp", tmp_path)) as vocabulary:
        assert vocabulary.words() == [
            Word(1, "lights on", (1, 2), 0.75, {"kind": "keys", "arguments": ["ctrl+l"]}),
            Word(2, "开灯/<b>", (3,)),
            Word(3, "no takes"),
        ]
        assert vocabulary.wake_word == "开灯/<b>"
        expected = [(1, 1, None, 0.05), (2, 1, (0.01, 0.04), 0.1), (3, 2, None, 0.05), (4, None, None, 0.05)]
        assert [take[:4] for take in vocabulary.takes()] == expected
        for take_id, divisor in {1: 2**15, 2: 2**23, 3: 333, 4: 2**10}.items():
            np.testing.assert_array_equal(vocabulary.audio(take_id).samples, steps / divisor)
        assert vocabulary.add_take("no takes", hiss()).id == 5
