import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

from recognizer.audio import Audio
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S
from recognizer.endpoints.variation import RATE, VariationRule, variation_and_constancy, variation_ratio
from tests.recognizer import plain_classic as plain
from tests.signals import block_sizes, bursts, detected, tone

RULE = VariationRule()
BLOCK_S = 256 / RATE
# A word with a pause in it, a click, and another word.
STREAM = bursts([(1.6, 1.9), (2.2, 2.5), (3.2, 3.23), (3.6, 4.3)], 5, RATE, background=0.002)


def test_v_and_c_by_hand():
    samples = np.array([0, 0, 2, 1, 1, 5, 6, 7, 8, 9, 99.0])
    assert np.array(variation_and_constancy(samples, 1, 5)).tolist() == [[3, 4], [2, 0]]
    assert variation_ratio(samples, 1, 5).tolist() == [1.5, 4]
    assert variation_ratio(samples, np.array([10, 0.5]), 5).tolist() == [0, 8]


def test_the_detector_follows_the_published_rule():
    spans, trace = detected(RULE, STREAM)
    x = plain.eight_bit(STREAM)
    assert_allclose(trace[:, 1], plain.ratios(x))
    assert_allclose(np.multiply(spans, RATE), plain.endpoints(x))
    assert_allclose(spans, [(1.6, 2.5), (3.6, 4.3)], atol=BLOCK_S)
    assert_allclose(trace[0, 2:], [0.2, 2])  # the background's V/C is about 0.1


@given(block_sizes)
def test_block_size_does_not_matter(sizes):
    (spans, trace), (whole_spans, whole_trace) = detected(RULE, STREAM, sizes), detected(RULE, STREAM)
    assert spans == whole_spans
    assert_array_equal(trace, whole_trace)


@pytest.mark.parametrize("seconds", [0.9, 3])
def test_a_word_during_calibration_is_found(seconds):
    spans, _ = detected(RULE, bursts([(0.2, 0.7)], seconds, RATE), [1000])
    assert_allclose(spans, [(0.2, 0.7)], atol=BLOCK_S)


def test_a_short_word_still_spans_what_is_matched():
    ((start, end),), _ = detected(RULE, bursts([(1.5, 1.6)], 3, RATE))
    assert (end - start) * RATE == pytest.approx(10_000)


def test_an_endless_sound_is_cut():
    spans, _ = detected(RULE, bursts([(1.5, 11)], 11, RATE))
    assert len(spans) == 3
    assert all(end - start <= LONGEST_UTTERANCE_S for start, end in spans)


@pytest.mark.parametrize("rate", [8000, 44100])
@pytest.mark.parametrize("margin", [0, 0.1, 2])
def test_a_word_is_located_whatever_its_margins(rate, margin):
    audio = Audio(bursts([(margin, margin + 0.6)], 0.6 + 2 * margin, rate, background=0.001), rate)
    assert_allclose(RULE.locate(audio), (margin, margin + 0.6), atol=1.5 * BLOCK_S)


def test_a_breath_before_the_word_is_not_its_start():
    samples = bursts([(0.7, 1.2)], 2, RATE) + np.pad(
        tone(300, 0.2, RATE, 0.03), (RATE * 3 // 10, RATE * 3 // 2)
    )
    assert detected(RULE, samples)[0][0].start == pytest.approx(0.3, abs=BLOCK_S)
    assert RULE.locate(Audio(samples, RATE)).start == pytest.approx(0.7, abs=BLOCK_S)


@pytest.mark.parametrize("samples", [np.zeros(RATE), np.zeros(0), tone(900, 0.005, RATE)])
def test_silence_and_scraps_hold_no_word(samples):
    assert RULE.locate(Audio(samples.astype(np.float32), RATE)) is None
    assert detected(RULE, samples)[0] == []
