from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from recognizer.features.janus import AdaptiveScaler, BandAnalyser, ParallelScaler, sequential
from tests.signals import block_sizes, in_blocks, noise, vowel

SAMPLES = vowel() * np.hanning(4800).astype(np.float32) + noise(0.3, 16000, 0.003)
BANDS = BandAnalyser().push(SAMPLES)


def test_bands_against_plain_sums_of_the_fourier_power():
    edges = [0, 2, 6, 10, 14, 18, 22, 26, 30, 35, 41, 48, 57, 68, 81, 97, 116]
    logs = []
    for start in range(0, len(SAMPLES) - 255, 80):
        power = np.abs(np.fft.fft(SAMPLES[start : start + 256] * np.hamming(256))) ** 2
        power[0] *= 2  # bin 0 counts whole
        logs.append(
            [np.log(power[a] / 2 + power[a + 1 : b].sum() + power[b] / 2) for a, b in pairwise(edges)]
        )
    assert_allclose(BANDS, [np.add(a, b) / 2 for a, b in zip(logs[::2], logs[1::2], strict=False)], atol=1e-3)


@given(block_sizes)
def test_bands_do_not_depend_on_block_size(sizes):
    analyser = BandAnalyser()
    assert_allclose(np.concatenate([*map(analyser.push, in_blocks(SAMPLES, sizes))]), BANDS, atol=1e-4)


def test_sequential_scaling_has_one_range_for_all_bands():
    assert sequential(np.array([[2.0, 4], [6, 10]])).tolist() == [[0, 0.25], [0.5, 1]]


@given(st.integers(1, 40), st.lists(st.integers(1, 40), min_size=1))
def test_adaptive_scaling_uses_the_next_frames_in_blocks_of_any_size(ahead, sizes):
    expected = []
    for index, frame in enumerate(BANDS):
        near = BANDS[max(0, min(index, len(BANDS) - ahead)) :][:ahead]
        expected.append((frame - near.min()) / np.ptp(near))
    scaler = AdaptiveScaler(ahead)
    assert_allclose(
        np.concatenate([*map(scaler.push, in_blocks(BANDS, sizes)), scaler.finish()]), expected, atol=1e-6
    )


def test_parallel_scaling_learns_keeps_and_learns_again():
    scaler = ParallelScaler(lessons=2)
    scaler.finish(np.array([[-1.0, 9]]))
    scaler.finish(np.array([[1.0, 11]]))
    assert_allclose(scaler.push(np.array([[2.0, 5]])), [[0.2, 0.5]])  # before the utterance has ended
    assert_allclose(scaler.finish(np.array([[2.0, 5, 12]])), [[0.2, 0.5, 1]])
    assert_allclose(scaler.finish(np.array([[20.0, 24]])), [[0, 1]])
    assert_allclose(scaler.push(np.array([[21.0]])), [[0.25]])
