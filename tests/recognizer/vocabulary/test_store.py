from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from recognizer import limits
from recognizer.audio import Audio, Span
from recognizer.errors import AudioError, VocabularyError
from recognizer.vocabulary import Vocabulary, Word, default_path
from tests.recordings import contents, hiss

FLOATS = np.random.default_rng(0).normal(0, 0.7, 999).astype(np.float32)


def test_everything_is_there_when_it_is_opened_again(vocabulary):
    vocabulary.add_counter_example(hiss(9))
    vocabulary.set_bounds(2, Span(0.01, 7))
    vocabulary.set_strictness("on", 0.75)
    vocabulary.set_action("on", {"kind": "type", "arguments": ["é'\"--"]})
    vocabulary.set_wake_word("off")
    vocabulary.rename_word("off", "'; DROP TABLE words; --")
    with Vocabulary.open(vocabulary.path) as again:
        assert again.words() == [
            Word(1, "on", (1, 2), 0.75, {"kind": "type", "arguments": ["é'\"--"]}),
            Word(2, "'; DROP TABLE words; --", (3,)),
        ]
        expected = [(1, 1, None, 0.05), (2, 1, (0.01, 0.05), 0.05), (3, 2, None, 0.05), (4, None, None, 0.05)]
        assert [take[:4] for take in again.takes()] == expected
        assert again.wake_word == "'; DROP TABLE words; --"
    assert list(vocabulary.path.parent.iterdir()) == [vocabulary.path]


@pytest.mark.parametrize("rate", [4000, 44_100, 70_001, 384_000])
@pytest.mark.parametrize("samples", [hiss().samples, hiss().samples / 256, FLOATS, np.float32([-0.0])])
def test_audio_is_kept_without_loss(vocabulary, samples, rate):
    audio = vocabulary.audio(vocabulary.add_take("new", Audio(samples, rate)).id)
    assert (audio.rate, audio.samples.dtype) == (rate, np.float32)
    np.testing.assert_array_equal(audio.samples, samples)


def test_audio_is_compressed_and_leaves_the_file_when_deleted(vocabulary):
    before = vocabulary.path.stat().st_size
    samples = np.round(3000 * np.sin(np.arange(160_000) / 9)).astype(np.float32) / 32768
    take = vocabulary.add_take("on", Audio(samples, 16_000))
    assert 10_000 < vocabulary.path.stat().st_size - before < len(samples)
    vocabulary.remove_take(take.id)
    assert vocabulary.path.stat().st_size == before


def test_a_composed_and_a_decomposed_name_are_one_word(vocabulary):
    assert vocabulary.add_take("café", hiss()).word_id == vocabulary.add_take("cafe\u0301", hiss()).word_id


def test_an_id_never_names_other_audio(vocabulary):
    vocabulary.undo()
    assert vocabulary.add_take("off", hiss(7)).id == 4


def test_removing_a_word_removes_its_takes_and_its_place_as_wake_word(vocabulary):
    vocabulary.set_wake_word("on")
    vocabulary.remove_word("on")
    assert ([take.id for take in vocabulary.takes()], vocabulary.wake_word) == ([3], None)


def test_an_id_may_be_one_of_numpys_integers(vocabulary):
    vocabulary.remove_take(np.int64(2))
    assert [take.id for take in vocabulary.takes()] == [1, 3]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda v: v.add_word(" on"), "already a word"),
        (lambda v: v.rename_word("on", "off"), "already a word"),
        (lambda v: v.rename_word("of", "x"), "no word “of”"),
        (lambda v: v.remove_take(9), "no take 9"),
        (lambda v: v.set_bounds(1, Span(0.03, 0.02)), "end after it starts"),
        (lambda v: v.set_bounds(1, Span(float("nan"), 0.02)), "end after it starts"),
        (lambda v: v.set_strictness("on", float("nan")), "out of range"),
        (lambda v: v.add_take("", hiss()), "needs a name"),
        (lambda v: v.add_take("new", hiss(seconds=0)), "at least one sample"),
        (lambda v: v.add_take("new", hiss(seconds=61)), "60 s at most"),
        (lambda v: v.add_take("new", hiss(rate=1000)), "sample rate"),
        (lambda v: v.add_take("new", Audio(np.float32([np.nan]), 8000)), "NaN"),
    ],
)
def test_a_refused_change_changes_nothing(vocabulary, change, cause):
    before = vocabulary.path.read_bytes(), vocabulary.undo_label
    with pytest.raises((VocabularyError, AudioError), match=cause):
        change(vocabulary)
    assert (vocabulary.path.read_bytes(), vocabulary.undo_label) == before


@pytest.mark.parametrize(("limit", "most"), [("MOST_WORDS", 2), ("MOST_TAKES", 3)])
def test_a_full_vocabulary_says_so(vocabulary, monkeypatch, limit, most):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(VocabularyError, match="is full"):
        vocabulary.add_take("new", hiss())
    assert len(vocabulary.words()) == 2


def test_another_program_sees_each_edit(vocabulary):
    with Vocabulary.open(vocabulary.path) as other:
        revision = other.revision
        vocabulary.rename_word("on", "up")
        assert other.revision != revision
        assert contents(other) == contents(vocabulary)


def test_threads_and_programs_can_write_at_once(tmp_path):
    def add(name):
        with Vocabulary.open(tmp_path / "shared", create=True) as own:
            for seed in range(8):
                own.add_take(name, hiss(seed))
                first.add_take(name, hiss(seed))

    with Vocabulary.open(tmp_path / "shared", create=True) as first, ThreadPoolExecutor(3) as pool:
        list(pool.map(add, "abc"))
        assert {word.name: len(word.take_ids) for word in first.words()} == dict.fromkeys("abc", 16)


def test_the_default_is_in_the_users_data_folder(user_folders):
    Vocabulary.open(default_path(), create=True).close()
    assert default_path().is_relative_to(user_folders)
    assert default_path().is_file()
