import sqlite3
from contextlib import closing

import numpy as np
import pytest

from recognizer.audio import Span
from recognizer.vocabulary import Vocabulary
from recognizer.vocabulary.cache import MOST_KEYS
from tests.recordings import contents

ARRAYS = {
    "odd": np.int8([1, -2, 3]),
    "half": np.float16([[0.5, 2], [3, 4]]).T,
    "single": np.arange(6000, dtype=np.float32).reshape(-1, 3),
    "scalar": np.array(2**40),
    "empty": np.zeros((0, 4)),
}


def fill(vocabulary, key="key"):
    vocabulary.cache(key, dict.fromkeys([1, 2, 3], ARRAYS))


def test_arrays_come_back_as_they_went_in_and_are_no_edit(vocabulary):
    revision = vocabulary.revision
    vocabulary.cache("key", {1: ARRAYS, 2: {}, 99: ARRAYS})
    cached = vocabulary.cached("key")
    assert (list(cached), cached[2], vocabulary.revision) == ([1, 2], {}, revision)
    for name, array in ARRAYS.items():
        np.testing.assert_array_equal(cached[1][name], array, strict=True)
        assert cached[1][name].flags.aligned
    assert (list(vocabulary.cached("key", [2, 3])), vocabulary.cached("other")) == ([2], {})


def test_objects_are_never_stored(vocabulary):
    with pytest.raises(TypeError, match="numbers"):
        vocabulary.cache("key", {1: {"pickle": np.array([print])}})


def test_moving_bounds_or_undoing_that_drops_the_takes_arrays(vocabulary):
    fill(vocabulary)
    vocabulary.set_bounds(2, Span(0, 0.01))
    assert list(vocabulary.cached("key")) == [1, 3]
    fill(vocabulary)
    vocabulary.undo()
    assert list(vocabulary.cached("key")) == [1, 3]


def test_arrays_computed_while_the_bounds_were_moved_are_not_kept(vocabulary):
    vocabulary.cached("key")
    vocabulary.set_bounds(2, Span(0, 0.01))
    fill(vocabulary)
    assert list(vocabulary.cached("key")) == [1, 3]


def test_old_keys_do_not_pile_up(vocabulary):
    for key in range(MOST_KEYS):
        fill(vocabulary, str(key))
    size = vocabulary.path.stat().st_size
    for key in ("0", "new", "newer"):
        fill(vocabulary, key)
    assert [key for key in "0123" if vocabulary.cached(key)] == ["0", "3"]
    assert vocabulary.path.stat().st_size < 1.05 * size


@pytest.mark.parametrize(
    ("damage", "left"),
    [
        ("UPDATE cache SET data = substr(data, 1, 500) WHERE take_id = 2", [1, 3]),
        ("UPDATE cache SET data = 'text' WHERE take_id = 2", [1, 3]),
        ("DROP TABLE cache", []),
    ],
)
def test_damaged_rows_are_missing_until_written_again(vocabulary, damage, left):
    fill(vocabulary)
    with closing(sqlite3.connect(vocabulary.path, isolation_level=None)) as connection:
        connection.execute(damage)
    assert list(vocabulary.cached("key")) == left
    fill(vocabulary)
    assert list(vocabulary.cached("key")) == [1, 2, 3]


def test_damaged_pages_of_the_cache_are_rebuilt(vocabulary):
    fill(vocabulary)
    before = contents(vocabulary)
    vocabulary.close()
    with closing(sqlite3.connect(vocabulary.path)) as connection:
        (page,) = connection.execute("SELECT rootpage FROM sqlite_master WHERE name = 'cache'").fetchone()
    with vocabulary.path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    with Vocabulary.open(vocabulary.path) as again:
        assert again.cached("key") == {}
        fill(again)
        assert (list(again.cached("key")), contents(again)) == ([1, 2, 3], before)
    with closing(sqlite3.connect(vocabulary.path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
