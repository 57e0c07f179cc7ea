import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from recognizer import dsp
from tests.signals import noise, vowel

FRAME = (vowel()[1000:1400] + noise(0.025, 16000, 1e-3)).astype(float) * np.hamming(400)


def solved(order):
    """The normal equations, solved by scipy."""
    correlation = np.correlate(FRAME, FRAME, "full")[len(FRAME) - 1 :]
    return -scipy.linalg.solve_toeplitz(correlation[:order], correlation[1 : order + 1])


def test_a_second_order_case_by_hand():
    prediction = dsp.levinson_durbin(np.array([4.0, 2, 0]))
    assert_allclose(prediction.reflections, [1 / 2, -1 / 3])
    assert_allclose(prediction.coefficients, [-2 / 3, 1 / 3])
    assert prediction.error == pytest.approx(8 / 3)


def test_prediction_solves_the_normal_equations():
    prediction = dsp.linear_prediction(FRAME, 12)
    assert_allclose(prediction.coefficients, solved(12), atol=1e-8)
    assert_allclose(prediction.reflections, [-solved(order)[-1] for order in range(1, 13)], atol=1e-8)
    assert prediction.error == pytest.approx(np.square(np.convolve(FRAME, [1, *solved(12)])).sum())


@pytest.mark.parametrize("count", [5, 12, 20])
def test_cepstra_are_those_of_the_filter(count):
    log_response = -np.log(np.abs(np.fft.rfft([1, *solved(12)], 16384)))
    expected = 2 * np.fft.irfft(log_response)[1 : count + 1]
    assert_allclose(dsp.coefficients_to_cepstra(solved(12), count), expected, atol=1e-8)


def test_the_three_forms_convert_to_one_another():
    coefficients, reflections, _ = dsp.linear_prediction(FRAME, 12)
    assert_allclose(dsp.reflections_to_coefficients(reflections), coefficients)
    assert_allclose(dsp.coefficients_to_reflections(coefficients), reflections)
    assert_allclose(
        dsp.cepstra_to_coefficients(dsp.coefficients_to_cepstra(coefficients, 16), 12), coefficients
    )


def test_silence_predicts_nothing():
    assert not np.any(np.hstack(dsp.linear_prediction(np.zeros(100), 8)))


def test_the_envelope_has_the_frames_power_and_peaks_at_its_formants():
    prediction = dsp.linear_prediction(FRAME, 12)
    envelope = dsp.prediction_envelope(prediction, 4096)
    assert envelope.sum() == pytest.approx(dsp.power_spectrum(FRAME, 4096).sum(), rel=0.01)
    assert_allclose(dsp.maxima(envelope)[:3] * 16000 / 4096, [700, 1200, 2600], atol=50)
    assert_allclose(dsp.formants(prediction.coefficients, 16000)[:3], [700, 1200, 2600], atol=50)
