import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from recognizer.audio import Audio
from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S
from recognizer.endpoints.segmenter import Segmenter, split, trace

RATE = 16000
RULE = AdaptiveRule()


def syllable(seconds=0.4, rate=RATE):
    """A buzz with a voice's slope, so that its bounds are known exactly."""
    times = np.arange(round(seconds * rate)) / rate
    buzz = sum(np.sin(2 * np.pi * 140 * k * times) / k for k in range(1, 25))
    return 0.2 * buzz * np.minimum(1, np.minimum(times, seconds - times) / 0.02)


def scene(seconds, sounds, noise=0.001, rate=RATE):
    """`sounds` maps a start time to samples."""
    samples = np.random.default_rng(0).normal(0, noise, round(seconds * rate))
    for start, sound in sounds.items():
        samples[round(start * rate) :][: len(sound)] += sound
    return Audio(samples.astype(np.float32), rate)


def heard(audio, block=None, patience_s=0):
    segmenter, size = Segmenter(RULE, patience_s), block or len(audio.samples)
    blocks = (Audio(audio.samples[n : n + size], audio.rate) for n in range(0, len(audio.samples), size))
    found = [each for block in blocks for each in segmenter.push(block)] + segmenter.finish()
    return [(each.offset + each.start, each.offset + each.end) for each in found]


def near(*spans):
    return [pytest.approx(span, abs=0.04) for span in spans]


CLICK = 0.9 * np.hanning(40)
HUM = 0.03 * np.sin(2 * np.pi * 50 * np.arange(3 * RATE) / RATE)
WORD_AT_1_S = {
    "quiet room": scene(3, {1: syllable()}),
    "noise at 10 dB": scene(3, {1: syllable()}, noise=0.055),
    "gated zeros": scene(3, {1: syllable()}, noise=0),
    "mains hum": scene(3, {0: HUM, 1: syllable()}),
    "an offset": scene(3, {0: np.full(3 * RATE, 0.3), 1: syllable()}),
    "clicks": scene(3, {0.4: CLICK, 1: syllable(), 2.2: CLICK}),
    "a headset's opening zeros": scene(3, {0.7: scene(2.3, {0.3: syllable()}).samples}, noise=0),
    "48 kHz": scene(3, {1: syllable(rate=48000)}, rate=48000),
}


@pytest.mark.parametrize("name", WORD_AT_1_S)
def test_a_word_is_found_in_a_stream_and_in_a_file(name):
    assert heard(WORD_AT_1_S[name]) == near((1, 1.4))
    assert [RULE.locate(WORD_AT_1_S[name])] == near((1, 1.4))


@settings(max_examples=15)
@given(gain_db=st.floats(-50, 90))
def test_the_level_does_not_matter(gain_db):
    audio = WORD_AT_1_S["quiet room"]
    assert heard(Audio(audio.samples * np.float32(10 ** (gain_db / 20)), RATE)) == near((1, 1.4))


@settings(max_examples=12)
@given(block=st.integers(20, 20_000), rate=st.sampled_from([16000, 44100]))
def test_the_block_size_does_not_matter(block, rate):
    audio = scene(3, {0.2: syllable(rate=rate), 1.5: syllable(0.6, rate)}, rate=rate)
    assert heard(audio, block) == heard(audio) == near((0.2, 0.6), (1.5, 2.1))


@pytest.mark.parametrize(
    "audio", [scene(3, {}), scene(3, {}, noise=0), scene(3, {1: CLICK}), scene(3, {0: HUM}), scene(0.005, {})]
)
def test_what_is_not_speech_is_not_found(audio):
    assert heard(audio) == []
    assert RULE.locate(audio) is None


def test_a_file_with_no_margins_is_kept_whole():
    word = syllable() * np.hanning(round(0.4 * RATE))
    assert [RULE.locate(Audio(word.astype(np.float32), RATE))] == near((0, 0.4))


def test_a_soft_first_sound_and_a_late_release_belong_to_the_word():
    hiss = np.random.default_rng(1).normal(0, 0.015, RATE // 10)
    audio = scene(3, {0.9: hiss, 1: syllable(), 1.52: hiss[:800]})
    assert heard(audio) == near((0.9, 1.57))
    assert [RULE.locate(audio)] == near((0.9, 1.57))


def test_a_phrase_of_3_s_with_short_pauses_is_one_utterance():
    audio = scene(7, {2 + 0.65 * n: syllable(0.45) for n in range(5)})
    assert heard(audio) == near((2, 5.05))


def test_a_long_pause_splits_a_stream_but_not_a_take():
    audio = scene(4, {1: syllable(), 1.9: syllable()})
    assert heard(audio, 800) == near((1, 1.4), (1.9, 2.3))
    assert heard(audio, 800, patience_s=0.4) == near((1, 2.3))
    assert [RULE.locate(audio)] == near((1, 2.3))


def test_a_fan_that_starts_becomes_the_background():
    fan = np.random.default_rng(1).normal(0, 0.02, 12 * RATE)
    *before, last = heard(scene(14, {2: fan, 10: syllable()}))
    assert [last] == near((10, 10.4))
    assert all(end < 2.1 + LONGEST_UTTERANCE_S for _, end in before)


def test_no_utterance_outlasts_the_limit():
    spans = heard(scene(14, {1 + 0.3 * n: syllable(0.2) for n in range(40)}))
    assert len(spans) >= 3
    assert max(end - start for start, end in spans) <= LONGEST_UTTERANCE_S


def test_utterances_keep_their_margins_and_the_inputs_own_samples():
    audio = WORD_AT_1_S["48 kHz"]
    (found,) = split(RULE, audio)
    assert (found.start, found.audio.duration - found.end) == pytest.approx((0.5, 0.2), abs=1e-3)
    np.testing.assert_array_equal(
        found.audio.samples, audio.between(found.offset, 9).samples[: len(found.audio.samples)]
    )


def test_the_trace_crosses_its_threshold_where_the_word_is():
    times, ratios, start_thresholds, _ = trace(RULE, WORD_AT_1_S["quiet room"]).T
    assert [tuple(times[ratios > start_thresholds][[0, -1]])] == near((1, 1.4))
