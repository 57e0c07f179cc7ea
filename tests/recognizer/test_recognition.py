from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from recognizer import ENGINES, Audio, Recognizer, WordwarpError
from recognizer.engines.engine import Engine, Shortlist
from recognizer.judging.decision import Judge
from recognizer.matching import Pruning, Warping
from tests.demo_takes import WORDS, enrol, sample, take_audio

RATE = 16000


class EvenOdds(Judge):
    def log_odds(self, evidence):
        return 0.0


@pytest.mark.parametrize("word", WORDS)
def test_an_enrolled_word_is_accepted(recognizer, word):
    result = recognizer.recognize(sample(word))
    assert (result.word, result.nearest, result.reason) == (word, word, None)
    assert sorted(each.word for each in result.candidates) == sorted(WORDS)
    assert sorted(result.candidates, key=lambda each: each.distance) == list(result.candidates)


def test_another_phrase_is_rejected_with_a_reason(recognizer):
    result = recognizer.recognize(sample("good morning"))
    assert (result.word, result.reason) == (None, "not close enough to any word")
    assert result.nearest in WORDS
    assert result.confidence < 0.1


def test_silence_has_no_nearest_word(recognizer):
    result = recognizer.recognize(Audio(np.zeros(RATE, np.float32), RATE))
    assert (result.word, result.nearest, result.confidence, result.reason) == (None, None, 0, "no speech")


@settings(max_examples=8)
@given(gain_db=st.floats(-50, 90))
def test_the_level_does_not_matter(recognizer, gain_db):
    audio = sample("lights on")
    scaled = recognizer.recognize(Audio(audio.samples * np.float32(10 ** (gain_db / 20)), RATE))
    assert scaled.word == "lights on"
    assert scaled.candidates[0].distance == pytest.approx(
        recognizer.recognize(audio).candidates[0].distance, rel=0.02
    )


@pytest.mark.parametrize("takes", [(1,), (1, 2, 3)])
def test_one_word_alone_is_told_from_others(vocabulary, takes):
    enrol(vocabulary, "next page", takes=takes)
    said = ["next page", "play music", "stop", "good morning"]
    assert [Recognizer(vocabulary).recognize(sample(each)).word for each in said] == [
        "next page",
        None,
        None,
        None,
    ]


def test_a_counter_example_stops_a_rhyme_but_not_the_word(vocabulary):
    enrol(vocabulary, "lights on")
    lenient = Recognizer(vocabulary, strictness=0)
    vocabulary.add_counter_example(take_audio("lights off"))
    assert lenient.recognize(sample("lights off")).reason == "nearer to a counter-example"
    assert lenient.recognize(sample("lights on")).word == "lights on"


def test_a_words_own_strictness_overrides_the_recognizers(vocabulary):
    enrol(vocabulary, "lights on", "lights off")
    undecided = replace(ENGINES["standard"], judge=EvenOdds())
    for overall, own, accepted in (0, None, True), (1, None, False), (0, 1, False), (1, 0, True):
        vocabulary.set_strictness("lights on", own)
        assert (
            bool(Recognizer(vocabulary, undecided, overall).recognize(sample("lights on")).word) == accepted
        )


def test_edits_are_followed_and_only_new_takes_are_analysed(vocabulary, monkeypatch):
    enrol(vocabulary, "stop", "next page")
    recognizer, analysed, features = Recognizer(vocabulary), [], Engine.features
    recognizer.refresh()
    monkeypatch.setattr(Engine, "features", lambda *arguments: analysed.append(1) or features(*arguments))
    vocabulary.add_take("play music", take_audio("play music"))
    vocabulary.rename_word("stop", "halt")
    recognizer.refresh()
    Recognizer(vocabulary).refresh()
    assert len(analysed) == 1
    assert [recognizer.recognize(sample(each)).word for each in ("stop", "play music")] == [
        "halt",
        "play music",
    ]


def test_a_take_is_left_out_of_its_own_recognition(vocabulary):
    enrol(vocabulary, "stop", "next page", takes=(1,))
    assert Recognizer(vocabulary).recognize_take(vocabulary.takes()[0].id).nearest == "next page"


def test_a_damaged_take_does_not_silence_the_rest(vocabulary):
    enrol(vocabulary, "stop")
    vocabulary._database.rows("UPDATE recordings SET data = x'00' WHERE id = 1")
    assert Recognizer(vocabulary).recognize(sample("stop")).word == "stop"


@pytest.mark.parametrize(
    ("wrong", "named"), [({"engine": "best"}, "standard"), ({"strictness": 2}, "0 to 1")]
)
def test_a_wrong_argument_is_refused_with_the_choices(vocabulary, wrong, named):
    with pytest.raises(WordwarpError, match=named):
        Recognizer(vocabulary, **wrong)


@pytest.mark.parametrize("name", ENGINES)
def test_alignments_give_the_distance_that_the_search_used(recognizer, name):
    engine = replace(ENGINES[name], pooling=(1,))
    alone = Recognizer(recognizer.vocabulary, engine)
    result = alone.recognize(sample("stop"))
    alignments = engine.align(result.utterance, alone.utterance(result.candidates[0].take_id))
    fused = engine.fuse(np.array([each.distance for each in alignments.values()]), result.utterance)
    assert fused == pytest.approx(result.candidates[0].distance, rel=1e-3)


@settings(max_examples=20)
@given(
    name=st.sampled_from(["classic", "mfcc", "janus"]),
    said=st.sampled_from([*WORDS, "good morning"]),
    words=st.integers(1, 3),
    pruning=st.builds(Pruning, st.booleans(), st.booleans()),
)
def test_an_exact_search_finds_what_an_exhaustive_one_finds(recognizer, name, said, words, pruning):
    def nearest(shortlist):
        engine = replace(ENGINES[name], shortlist=shortlist)
        found = Recognizer(recognizer.vocabulary, engine).recognize(sample(said)).candidates
        return [(each.word, each.take_id) for each in found]

    assert nearest(Shortlist(None, words, pruning)) == nearest(Shortlist(None, None))[:words]


@pytest.mark.parametrize("word", WORDS)
def test_a_narrow_shortlist_keeps_the_right_word(recognizer, word):
    engine = replace(ENGINES["standard"], shortlist=Shortlist(outlines=4, words=2))
    result = Recognizer(recognizer.vocabulary, engine).recognize(sample(word))
    assert (result.word, len(result.candidates)) == (word, 2)


def test_the_shortlists_matches_are_not_made_again(recognizer, monkeypatch):
    engine, matched, wavefront = replace(ENGINES["mfcc"], shortlist=Shortlist(words=2)), [], Warping.wavefront
    narrow = Recognizer(recognizer.vocabulary, engine)
    narrow.recognize(sample("stop"))  # which measures the word's spread, once and for all
    monkeypatch.setattr(
        Warping, "wavefront", lambda *given: matched.extend(given[-1].lengths) or wavefront(*given)
    )
    assert narrow.recognize(sample("stop")).nearest == "stop"
    assert len(matched) == len(recognizer.vocabulary.takes())
