import numpy as np
import pytest

from recognizer.audio import Audio
from recognizer.recognition import Candidate, Recognizer, Result
from recognizer.review.evaluation import Evaluation, Trial, evaluate_files, evaluate_takes
from recognizer.vocabulary import Vocabulary
from tests.demo_takes import enrol, take_audio, take_file


def trial(said, accepted, seconds=0.01, **distances):
    ranked = tuple(Candidate(word, 0, distances[word]) for word in sorted(distances, key=distances.get))
    nearest = ranked[0].word if ranked else None
    return Trial(said, Result(nearest if accepted else None, nearest, 0.5, None, 0, 1, ranked), seconds)


WORKED = Evaluation(
    "any",
    (
        trial("on", True, on=1.0, off=2.0),
        trial("on", False, on=1.0, off=1.1),
        trial("off", True, on=1.0, off=1.25),
        trial("off", True, on=3.0, off=1.0),
        trial("up", False),
        trial(None, True, on=1.0, off=2.0),
        trial(None, False, seconds=5, on=1.0, off=1.0),
    ),
)


@pytest.fixture
def vocabulary(tmp_path):
    with Vocabulary.open(tmp_path / "words", create=True) as opened:
        enrol(opened, "stop", "play music")
        yield opened


def test_the_shares_of_a_worked_case():
    assert (WORKED.accuracy, WORKED.accepted, WORKED.rejected, WORKED.mistaken) == (0.6, 0.4, 0.4, 0.2)
    assert WORKED.unknown_accepted == 0.5
    assert WORKED.milliseconds == 10


def test_the_confusions_and_margins_of_a_worked_case():
    assert WORKED.confusions() == [("off", "on", 1), ("up", None, 1)]
    assert [each.margin for each in WORKED.weakest_takes] == pytest.approx([-1, -0.2, 0.1, 1, 2])
    scores = [(each.word, each.right, each.trials, each.rival) for each in WORKED.weakest_words]
    assert scores == [("up", 0, 1, None), ("off", 1, 2, "on"), ("on", 2, 2, "off")]


def test_nothing_to_count_is_none_and_not_zero():
    empty = Evaluation("any", ())
    assert (empty.accuracy, empty.unknown_accepted, empty.milliseconds) == (None, None, None)


def test_a_take_is_not_matched_with_itself(vocabulary):
    vocabulary.add_take("play music", take_audio("next page"))
    enrol(vocabulary, "next page", takes=(2, 3))
    evaluation = evaluate_takes(Recognizer(vocabulary))
    assert evaluation.confusions()[0][:2] in {("play music", "next page"), ("next page", "play music")}
    assert evaluation.weakest_takes[0].take_id == 7
    assert all(each.result.utterance is None for each in evaluation.trials)


def test_single_takes_go_untested_and_counter_examples_are_unknown(vocabulary):
    enrol(vocabulary, "lights on", takes=(1,))
    vocabulary.add_counter_example(take_audio("next page"))
    evaluation = evaluate_takes(Recognizer(vocabulary))
    assert (len(evaluation.known), len(evaluation.unknown), evaluation.accuracy) == (6, 1, 1)
    assert evaluation.untested == ("lights on",)


def test_a_silent_take_counts_as_wrong(vocabulary):
    vocabulary.add_take("stop", Audio(np.zeros(8000, np.float32), 8000))
    assert evaluate_takes(Recognizer(vocabulary)).confusions() == [("stop", None, 1)]


def test_files_of_other_words_are_unknown_and_a_bad_file_stops_nothing(vocabulary, tmp_path):
    (tmp_path / "bad.wav").write_text("not sound")
    files = {"stop": [tmp_path / "bad.wav", take_file("stop")], "next page": [take_file("next page")]}
    evaluation = evaluate_files(Recognizer(vocabulary, "classic"), files)
    assert (len(evaluation.known), evaluation.accuracy, evaluation.unknown_accepted) == (1, 1, 1)
    assert ["bad.wav" in error for error in evaluation.errors] == [True]


def test_progress_counts_the_takes_and_can_cancel(vocabulary):
    recognizer, calls = Recognizer(vocabulary, "mfcc"), []
    recognizer.refresh()

    def progress(done, total):
        calls.append((done, total))
        if done == 2:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        evaluate_takes(recognizer, progress)
    assert calls == [(0, 6), (1, 6), (2, 6)]


def test_a_take_deleted_meanwhile_is_an_error_and_the_rest_are_done(vocabulary):
    recognizer = Recognizer(vocabulary, "mfcc")
    recognizer.refresh()
    evaluation = evaluate_takes(recognizer, lambda done, _: done == 1 and vocabulary.remove_take(6))
    assert (len(evaluation.trials), len(evaluation.errors)) == (5, 1)
