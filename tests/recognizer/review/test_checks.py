from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from recognizer.audio import Audio, read_audio
from recognizer.audio.utterance import Utterance
from recognizer.engines import ENGINES
from recognizer.recognition import Recognizer
from recognizer.review.checks import check_closeness, check_siblings, check_take
from tests.corpora import speaker
from tests.demo_takes import enrol, take_audio, word_named

RATE = 16000


def vowel(peak=0.3, noise=1e-4):
    """One second, with a swelling buzz from 0.3 to 0.7 s."""
    time = np.arange(int(0.4 * RATE)) / RATE
    buzz = sum(np.sin(2 * np.pi * 130 * harmonic * time) / harmonic for harmonic in range(1, 9))
    buzz *= np.hanning(len(time))
    word = np.pad(peak * buzz / np.abs(buzz).max(), int(0.3 * RATE))
    return word + np.random.default_rng(0).normal(0, noise, len(word))


def kinds(samples, start=0.3, end=0.7):
    audio = Audio(np.asarray(samples, np.float32), RATE)
    return [problem.kind for problem in check_take(audio, Utterance(audio, start, end))]


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        (vowel(), []),
        (vowel(peak=0.98), []),
        (vowel(noise=0), []),
        (vowel() + 0.2, []),
        (np.clip(vowel(peak=3), -1, 1), ["clipped"]),
        (0.4 * np.clip(vowel(peak=3), -1, 1), ["clipped"]),
        (vowel(peak=0.005, noise=2e-5), ["quiet"]),
        (vowel(noise=0.04), ["noisy"]),
    ],
    ids=["good", "loud", "gated", "offset", "clipped", "clipped and turned down", "quiet", "noisy"],
)
def test_each_fault_is_named_and_nothing_else(samples, expected):
    assert kinds(samples) == expected


def test_a_steady_whistle_is_not_clipping():
    whistle = 0.5 * np.sin(2 * np.pi * 987 * np.arange(6400) / RATE)
    assert kinds(np.pad(whistle, 4800)) == []


@pytest.mark.parametrize(
    ("kept", "span", "edge"), [((0, 0.55), (0.3, 0.55), "end"), ((0.45, 1), (0, 0.25), "start")]
)
def test_a_cut_off_word_names_the_edge(kept, span, edge):
    audio = Audio(vowel().astype(np.float32), RATE).between(*kept)
    (problem,) = check_take(audio, Utterance(audio, *span))
    assert problem.kind == "cut-off"
    assert f"The {edge} of the word" in problem.message


def test_a_whole_word_with_no_margins_is_not_cut_off():
    assert kinds(vowel()[4800:11200], 0, 0.4) == []


def test_no_speech_says_what_to_do():
    (problem,) = check_take(Audio(np.zeros(RATE, np.float32), RATE), None)
    assert problem.kind == "no-speech"
    assert "again" in problem.message


@given(arrays(np.float32, st.integers(0, 1500), elements=st.floats(-2, 2, width=32)))
def test_any_samples_get_known_kinds(samples):
    assert set(kinds(samples, 0, len(samples) / RATE)) <= {
        "no-speech",
        "clipped",
        "quiet",
        "noisy",
        "cut-off",
    }


def test_a_take_of_another_word_is_the_odd_one(vocabulary):
    enrol(vocabulary, "stop", "play music")
    slip = vocabulary.add_take("stop", take_audio("next page"))
    recognizer = Recognizer(vocabulary)
    assert list(check_siblings(recognizer, word_named(vocabulary, "stop"))) == [slip.id]
    assert check_siblings(recognizer, word_named(vocabulary, "play music")) == {}


def test_of_two_takes_neither_is_odd(vocabulary):
    vocabulary.add_take("stop", take_audio("stop"))
    vocabulary.add_take("stop", take_audio("next page"))
    assert check_siblings(Recognizer(vocabulary), word_named(vocabulary, "stop")) == {}


def test_a_copied_take_does_not_make_the_third_odd(vocabulary):
    enrol(vocabulary, "play music", "next page")
    audio = take_audio("stop")
    vocabulary.add_take("stop", audio)
    vocabulary.add_take("stop", Audio(audio.samples * 0.5, audio.rate))
    vocabulary.add_take("stop", take_audio("stop", 2))
    assert check_siblings(Recognizer(vocabulary), word_named(vocabulary, "stop")) == {}


def test_a_silent_take_is_left_to_the_other_check(vocabulary):
    enrol(vocabulary, "stop")
    vocabulary.add_take("stop", Audio(np.zeros(RATE, np.float32), RATE))
    assert check_siblings(Recognizer(vocabulary), word_named(vocabulary, "stop")) == {}


@pytest.mark.parametrize("takes", [(2,), (2, 3)])
def test_one_sound_under_two_names_is_too_close(vocabulary, takes):
    enrol(vocabulary, "next page", "stop")
    enrol(vocabulary, "play music", takes=(1,))
    for number in takes:
        vocabulary.add_take("tunes", take_audio("play music", number))
    recognizer = Recognizer(vocabulary)
    assert "“play music”" in check_closeness(recognizer, word_named(vocabulary, "tunes")).message
    assert check_closeness(recognizer, word_named(vocabulary, "stop")) is None


def test_a_lone_or_empty_word_is_close_to_nothing(vocabulary):
    enrol(vocabulary, "stop")
    vocabulary.add_word("later")
    assert [check_closeness(Recognizer(vocabulary), word) for word in vocabulary.words()] == [None, None]


def test_an_engine_that_accepts_everything_does_not_call_every_new_word_close(vocabulary):
    enrol(vocabulary, "stop", "play music", takes=(1,))
    assert check_closeness(Recognizer(vocabulary, "classic"), word_named(vocabulary, "stop")) is None


def test_real_takes_are_rarely_flagged_and_spoiled_ones_are():
    found = Counter()
    takes = [
        read_audio(files[0]) for language in ("arabic", "mandarin") for files in speaker(language, 1).values()
    ]
    for audio in takes:
        clipped = Audio(np.clip(4 * audio.samples / np.abs(audio.samples).max(), -1, 1), audio.rate)
        for name, each in (("good", audio), ("clipped", clipped)):
            found[name] += bool(check_take(each, ENGINES["standard"].utterance(each)))
    assert found["good"] <= 0.05 * len(takes)
    assert found["clipped"] >= 0.95 * len(takes)
