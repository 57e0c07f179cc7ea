import itertools
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.audio import Span
from recognizer.errors import VocabularyError
from recognizer.vocabulary import Vocabulary
from tests.recordings import contents, hiss

NAMES, IDS = st.sampled_from("abc"), st.integers(1, 4)
TAKES = st.builds(hiss, st.integers(0, 9), st.just(0.01))
EDITS = st.one_of(
    st.tuples(st.just("add_word"), NAMES),
    st.tuples(st.just("add_take"), NAMES, TAKES),
    st.tuples(st.just("add_counter_example"), TAKES),
    st.tuples(st.just("rename_word"), NAMES, NAMES),
    st.tuples(st.just("remove_word"), NAMES),
    st.tuples(st.just("remove_take"), IDS),
    st.tuples(st.just("set_bounds"), IDS, st.sampled_from([None, Span(0, 0.005)])),
    st.tuples(st.just("set_strictness"), NAMES, st.none() | st.floats(0, 1)),
    st.tuples(st.just("set_action"), NAMES, st.sampled_from([None, {"kind": "pause"}])),
    st.tuples(st.just("set_wake_word"), st.none() | NAMES),
    st.just(("undo",)),
    st.just(("redo",)),
)
FILE_NUMBERS = itertools.count()


def state(vocabulary):
    return contents(vocabulary), vocabulary.words(), vocabulary.takes()


@given(edits=st.lists(EDITS, min_size=8, max_size=25))
def test_undo_and_redo_walk_through_the_states_that_edits_made(tmp_path, edits):
    with Vocabulary.open(tmp_path / str(next(FILE_NUMBERS)), create=True) as vocabulary:
        states, position = [state(vocabulary)], 0
        for method, *arguments in [("add_take", "a", hiss()), *edits, *[("undo",)] * 26]:
            with suppress(VocabularyError):
                getattr(vocabulary, method)(*arguments)
            now = state(vocabulary)
            if method == "undo":
                position = max(position - 1, 0)
            elif method == "redo":
                position = min(position + 1, len(states) - 1)
            elif now != states[position]:
                position += 1
                states[position:] = [now]
            assert now == states[position]
            assert (vocabulary.undo_label is None) == (position == 0)
            assert (vocabulary.redo_label is None) == (position == len(states) - 1)


@pytest.mark.parametrize("group", [Vocabulary.edit, Vocabulary.undo_step])
def test_grouped_changes_are_undone_together(vocabulary, group):
    before = state(vocabulary)
    with group(vocabulary, "Redo a take"):
        vocabulary.remove_take(1)
        vocabulary.add_take("on", hiss(8))
    assert vocabulary.undo_label == "Redo a take"
    vocabulary.undo()
    assert (state(vocabulary), vocabulary.redo_label) == (before, "Redo a take")


def test_an_edit_that_fails_part_way_leaves_nothing(vocabulary):
    before = state(vocabulary), vocabulary.undo_label, vocabulary.revision
    with pytest.raises(KeyboardInterrupt), vocabulary.edit("Half"):
        vocabulary.remove_word("on")
        assert len(vocabulary.words()) == 1
        raise KeyboardInterrupt
    assert (state(vocabulary), vocabulary.undo_label, vocabulary.revision) == before


def test_another_thread_can_edit_in_the_middle_of_a_long_step(vocabulary):
    before = state(vocabulary)
    with vocabulary.undo_step("Import"), ThreadPoolExecutor(1) as other:
        vocabulary.add_word("new")
        other.submit(vocabulary.rename_word, "new", "newer").result(timeout=30)
        vocabulary.add_take("newer", hiss())
    for label in ("Import", "Rename “new”", "Import"):
        assert vocabulary.undo_label == label
        vocabulary.undo()
    assert state(vocabulary) == before


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (lambda v: v.add_take("new", hiss()), lambda v: v.add_take("new", hiss(1))),
        (lambda v: v.add_word("new"), lambda v: v.set_wake_word("new")),
        (lambda v: v.rename_word("on", "up"), lambda v: v.add_word("on")),
        (lambda v: v.rename_word("on", "up"), lambda v: v.set_strictness("up", 1)),
        (lambda v: v.remove_take(1), lambda v: v.remove_word("on")),
    ],
)
def test_undo_never_destroys_another_programs_work(vocabulary, ours, theirs):
    ours(vocabulary)
    with Vocabulary.open(vocabulary.path) as other:
        theirs(other)
    before = state(vocabulary)
    with pytest.raises(VocabularyError, match="another program"):
        vocabulary.undo()
    assert (state(vocabulary), vocabulary.undo_label) == (before, "Add a take of “off”")
