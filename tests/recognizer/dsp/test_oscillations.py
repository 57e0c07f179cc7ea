import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from recognizer import dsp
from tests.recognizer import plain_classic as plain

signals = st.lists(st.integers(0, 255), max_size=60)


def test_eight_bits():
    assert dsp.eight_bit(np.array([-2, -1, -0.003, 0.003, 0.5, 1])).tolist() == [0, 0, 128, 128, 192, 255]


def test_smoothing_by_hand():
    assert dsp.smoothed(np.array([9.0, 0, 9, 0, 0]), 1).tolist() == [9, 6, 3, 3, 0]
    assert dsp.smoothed(np.array([9.0, 0, 9, 0, 0]), 2).tolist() == [9, 6, 4, 2, 0]


@given(signals, st.integers(0, 14))
def test_smoothing_is_exact_even_at_the_ends_of_a_short_signal(samples, passes):
    expected = [float(value) for value in plain.smoothed(samples, passes)]
    assert dsp.smoothed(np.array(samples, float), passes).tolist() == expected


def test_a_plateau_is_one_maximum_and_a_shelf_or_an_end_is_none():
    assert dsp.maxima(np.array([5.0, 0, 2, 2, 2, 0, 1, 1, 3, 0, 4, 4])).tolist() == [3, 8]


@given(st.lists(st.integers(0, 3), max_size=40))
def test_maxima(samples):
    assert dsp.maxima(np.array(samples, float)).tolist() == plain.maxima(samples)


def test_length_classes():
    lengths = np.array([2, 19, 20, 25, 26, 49, 50, 59, 60, 89, 90, 300])
    assert dsp.length_classes(lengths).tolist() == [2, 19, 20, 20, 21, 24, 25, 25, 26, 28, 29, 29]


def test_vectors_by_hand():
    frames = [[0, 4, 0, 4, 0, 4, 0, 0, 4, 0], [0, 0, 0, 1, 0, 0, 0, 0, 0, 0]]
    first, second = dsp.oscillation_vectors(np.ravel(frames).astype(float), 10, 10)
    assert_allclose(first, [2 / 3, 1 / 3, *[0] * 26, 1])
    assert_allclose(second, [*[0] * 28, 0.25])  # one maximum is no oscillation


def test_silence_gives_zeros():
    assert dsp.oscillation_vectors(np.zeros(30), 10, 10).tolist() == [[0] * 29] * 3
