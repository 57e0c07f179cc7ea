import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

from recognizer.audio import Audio
from recognizer.endpoints.peak_to_peak import RATE, PeakToPeakRule
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S
from tests.signals import block_sizes, bursts, detected, noise

FINE, COARSE = PeakToPeakRule("fine"), PeakToPeakRule("coarse")
STREAM = bursts([(0.8, 1.0), (1.2, 1.4), (2.1, 2.5)], 3, RATE, background=0.003)


def test_a_fine_threshold_keeps_soft_edges_that_a_coarse_one_cuts():
    amplitudes = 7 + np.repeat([0, 1.5, 10, 1.5, 0], [100, 40, 60, 40, 100])
    # Windows are 5 ms apart and 16 ms long. A rise is seen from 20 before it, and a fall from 26 after.
    assert_allclose(FINE.bounds(amplitudes), (80 * 0.005, (239 + 26) * 0.005 + 0.016))
    assert_allclose(COARSE.bounds(amplitudes), (120 * 0.005, (199 + 26) * 0.005 + 0.016))


@pytest.mark.parametrize("gain", [1, 0.01])
def test_a_stream_and_a_recording_give_the_same_bounds_at_any_level(gain):
    spans, _ = detected(FINE, gain * STREAM)
    assert_allclose(spans, [(0.7, 1.53), (2.0, 2.63)], atol=0.021)
    assert_allclose(FINE.locate(Audio(gain * STREAM[: 2 * RATE], RATE)), spans[0])


@given(block_sizes)
def test_block_size_does_not_matter(sizes):
    (spans, trace), (whole_spans, whole_trace) = detected(FINE, STREAM, sizes), detected(FINE, STREAM)
    assert spans == whole_spans
    assert_array_equal(trace, whole_trace)


def test_a_word_with_no_margins_is_kept_whole():
    samples = bursts([(0, 0.2), (0.3, 0.5)], 0.5, 8000)
    assert_allclose(FINE.locate(Audio(samples, 8000)), (0, 0.5), atol=0.005)


def test_endless_chatter_is_cut_into_spans_that_do_not_overlap():
    spans, _ = detected(FINE, bursts([(t, t + 0.2) for t in np.arange(1, 13, 0.35)], 13, RATE, 0.003))
    assert len(spans) >= 3
    assert all(end - start <= LONGEST_UTTERANCE_S for start, end in spans)
    assert np.diff(np.ravel(spans)).min() >= 0


def test_the_floor_follows_a_fan_that_starts():
    samples = np.concatenate([noise(2, RATE, 0.001), bursts([(6, 6.4)], 8, RATE, background=0.01)])
    assert_allclose(detected(FINE, samples)[0][-1], (7.9, 8.53), atol=0.021)


@pytest.mark.parametrize("samples", [np.zeros(RATE), np.zeros(0), noise(0.005, RATE), noise(2, RATE)])
def test_silence_scraps_and_steady_noise_hold_no_word(samples):
    assert FINE.locate(Audio(samples.astype(np.float32), RATE)) is None
    assert detected(FINE, samples)[0] == []


def test_wavering_noise_around_a_word_is_left_out():
    samples = bursts([(1, 1.4)], 2.4, RATE)
    gusts = 1 + 0.6 * (np.arange(len(samples)) // 1600 % 2)
    hum = np.ptp(samples) / 8 * gusts * np.sin(2 * np.pi * 250 * np.arange(len(samples)) / RATE)
    assert_allclose(FINE.locate(Audio((samples + hum).astype(np.float32), RATE)), (0.9, 1.53), atol=0.03)


def test_a_click_is_no_rise():
    samples = bursts([(1, 1.4)], 2.4, RATE)
    samples[[RATE // 4, 2 * RATE]] = samples.max()
    assert_allclose(FINE.locate(Audio(samples, RATE)), (0.9, 1.53), atol=0.021)
