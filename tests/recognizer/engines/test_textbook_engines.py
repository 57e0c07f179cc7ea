"""The classic, mfcc, lpc and janus engines, from audio to the nearest word. The demo speech is synthetic."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from recognizer import ENGINES, Audio, Recognizer, Vocabulary, read_audio
from recognizer.audio.utterance import Utterance
from recognizer.engines.options import options_of, tuned
from recognizer.errors import ConfigError
from recognizer.features.oscillations import Oscillations
from recognizer.shipped.paths import RESOURCES
from tests.corpora import speaker
from tests.recognizer import plain_classic as plain
from tests.signals import noise

TEXTBOOK = ["classic", "mfcc", "lpc", "janus"]
DEMO = {folder.name: sorted(folder.iterdir()) for folder in sorted((RESOURCES / "demo" / "takes").iterdir())}


@cache
def spoken(word, take=0):
    return read_audio(DEMO[word][take])


def accuracy(engine, files, enrolled, folder):
    with Vocabulary.open(folder / "words", create=True) as vocabulary:
        for word, takes in files.items():
            for take in takes[:enrolled]:
                vocabulary.add_take(word, read_audio(take))
        recognizer = Recognizer(vocabulary, engine)
        tests = [(word, take) for word, takes in files.items() for take in takes[enrolled:]]
        return np.mean([recognizer.recognize(read_audio(take)).nearest == word for word, take in tests])


def test_classic_equals_its_plain_transcription():
    classic = ENGINES["classic"]
    long, short = (classic.utterance(spoken(word).resampled(22050)) for word in ("lights on", "stop"))
    short = Utterance(short.audio.between(0, short.start + 0.3), short.start, short.start + 0.3)
    expected = [
        plain.vectors(plain.eight_bit(u.audio.samples[round(u.start * 22050) :])) for u in (long, short)
    ]
    (alignment,) = classic.align(long, short).values()
    assert_allclose(alignment.first.vectors, expected[0], atol=1e-6)
    assert_allclose(alignment.second.vectors, expected[1], atol=1e-6)
    assert alignment.distance == pytest.approx(plain.distance(*expected), rel=1e-5)


@pytest.mark.parametrize("name", TEXTBOOK)
def test_each_recognises_the_demo_words(name, tmp_path):
    assert accuracy(name, DEMO, 2, tmp_path) >= (0.6 if name == "classic" else 1)


@pytest.mark.parametrize(("name", "least"), [("classic", 0.7), ("mfcc", 0.95), ("lpc", 0.9), ("janus", 0.9)])
def test_each_recognises_real_digits(name, least, tmp_path):
    assert accuracy(name, speaker("english"), 3, tmp_path) >= least


@pytest.mark.parametrize("name", TEXTBOOK)
@pytest.mark.parametrize("samples", [np.zeros(8000), noise(0.002, 16000), np.zeros(0)], ids=len)
def test_any_bounds_give_a_finite_frame(name, samples):
    audio = Audio(samples.astype(np.float32), 16000)
    (features,) = ENGINES[name].features(Utterance(audio, 0, audio.duration)).values()
    assert len(features.vectors) == len(features.times) >= 1
    assert features.vectors.dtype == np.float32
    assert np.isfinite(features.vectors).all()


@pytest.mark.parametrize(
    "front_end", [Oscillations(), *(ENGINES[n].streams[0].front_end for n in ("mfcc", "lpc"))]
)
def test_the_level_does_not_matter(front_end):
    audio = spoken("stop").resampled(16000)
    loud, quiet = (Utterance(Audio(audio.samples * gain, 16000), 0, audio.duration) for gain in (1, 1 / 64))
    assert_allclose(front_end.extract(quiet).vectors, front_end.extract(loud).vectors, atol=1e-2)


def distances(engine):
    heard, *takes = (engine.utterance(spoken(word)) for word in ("lights on", "play music", "next page"))
    return [alignment.distance for take in takes for alignment in engine.align(heard, take).values()]


@pytest.mark.parametrize("name", ENGINES)
def test_every_value_of_every_option_changes_the_match(name):
    engine = ENGINES[name]
    for option in options_of(replace(engine, breaths=None)):  # the pause is for listening alone
        base = tuned(engine, scaling="adaptive") if option.name == "ahead" else engine
        before = distances(base)
        for value in set(option.choices or option.bounds) - {option.value}:
            changed = tuned(base, **{option.name: value})
            after = distances(changed)
            assert np.isfinite(after).all(), (option.name, value)
            assert after != before, (option.name, value)
            assert tuned(changed, **{option.name: option.value}) == base


@pytest.mark.parametrize("normalisation", ["none", "half mean", "mean", "mean and variance"])
@pytest.mark.parametrize(("name", "values"), [("mfcc", {}), ("mfcc", {"scale": "bark"}), ("lpc", {})])
def test_every_analysis_has_its_lda(name, values, normalisation, tmp_path):
    engine = tuned(ENGINES[name], lda=20, derivatives=0, normalisation=normalisation, **values)
    assert engine.features(engine.utterance(spoken("stop")))["cepstra"].vectors.shape[1] == 20
    assert accuracy(engine, DEMO, 2, tmp_path) == 1


def test_only_options_that_change_templates_change_the_cache_key():
    mfcc = ENGINES["mfcc"]
    assert tuned(mfcc, distance="l1", warp=0.9, pre_emphasis=0.95, lda=0.0).cache_key == mfcc.cache_key
    assert tuned(mfcc, scale="bark").cache_key != mfcc.cache_key


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"passes": 3}, "no option 'passes'. Choose from: scale"),
        ({"scale": "erb"}, "Choose from: mel, bark"),
        ({"lda": 2.5}, "whole number from 0 to 32"),
        ({"lda": "8"}, "whole number"),
        ({"warp": float("nan")}, "number from 0.8 to 1.25"),
    ],
)
def test_a_wrong_option_is_refused_with_the_right_ones(values, message):
    with pytest.raises(ConfigError, match=message):
        tuned(ENGINES["mfcc"], **values)
