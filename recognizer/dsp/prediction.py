"""Linear prediction, for the filter 1 / (1 + a[1] z^-1 + ... + a[p] z^-p), with HTK's signs.

Every function works along the last axis, which holds a[1..p], k[1..p] or c[1..n].
"""

from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats
from recognizer.dsp.spectrum import power_spectrum


class Prediction(NamedTuple):
    coefficients: Floats
    reflections: Floats
    error: Floats  # the energy left unpredicted, one value a frame


def autocorrelation(frames: Floats, order: int) -> Floats:
    """r[0..order], in float64: the recursion that follows magnifies every rounding error."""
    frames = frames.astype(np.float64, copy=False)
    size = frames.shape[-1]
    lags = [np.vecdot(frames[..., : max(0, size - lag)], frames[..., lag:]) for lag in range(order + 1)]
    return np.stack(lags, axis=-1)


def levinson_durbin(correlation: Floats) -> Prediction:
    """The best predictor for r[0..p]. A silent frame gives zeros."""
    coefficients = np.zeros_like(correlation[..., 1:])
    reflections = np.zeros_like(coefficients)
    error = correlation[..., 0]
    for known in range(coefficients.shape[-1]):
        predicted = np.vecdot(coefficients[..., :known], correlation[..., known:0:-1])
        reflection = (correlation[..., known + 1] + predicted) / np.where(error > 0, error, np.inf)
        reflections[..., known] = reflection
        error = error * (1 - reflection**2)
        _step_up(coefficients, reflections, known)
    return Prediction(coefficients, reflections, error)


def linear_prediction(frames: Floats, order: int) -> Prediction:
    """The autocorrelation method, on windowed frames."""
    prediction = levinson_durbin(autocorrelation(frames, order))
    return Prediction(*(np.asarray(part, frames.dtype) for part in prediction))


def reflections_to_coefficients(reflections: Floats) -> Floats:
    coefficients = np.zeros_like(reflections)
    for known in range(reflections.shape[-1]):
        _step_up(coefficients, reflections, known)
    return coefficients


def _step_up(coefficients: Floats, reflections: Floats, known: int) -> None:
    """Raise the predictor's order from `known` by one, in place."""
    earlier = coefficients[..., :known]
    earlier -= reflections[..., known, None] * earlier[..., ::-1]
    coefficients[..., known] = -reflections[..., known]


def coefficients_to_reflections(coefficients: Floats) -> Floats:
    reflections = np.zeros_like(coefficients)
    for last in reversed(range(coefficients.shape[-1])):
        reflection, earlier = -coefficients[..., last, None], coefficients[..., :last]
        reflections[..., last] = reflection[..., 0]
        coefficients = (earlier + reflection * earlier[..., ::-1]) / (1 - reflection**2)
    return reflections


def coefficients_to_cepstra(coefficients: Floats, count: int) -> Floats:
    """c[1..count], which may be more values than the order."""
    coefficients = _resized(coefficients, count)
    cepstra = np.zeros_like(coefficients)
    for known in range(count):
        cepstra[..., known] = -coefficients[..., known] - _cross_terms(coefficients, cepstra, known)
    return cepstra


def cepstra_to_coefficients(cepstra: Floats, order: int) -> Floats:
    """a[1..order], from the first `order` cepstra, which must not be liftered."""
    cepstra = _resized(cepstra, order)
    coefficients = np.zeros_like(cepstra)
    for known in range(order):
        coefficients[..., known] = -cepstra[..., known] - _cross_terms(coefficients, cepstra, known)
    return coefficients


def _cross_terms(coefficients: Floats, cepstra: Floats, known: int) -> Floats:
    """(1 / n) times the sum over i < n of (n - i) a[i] c[n-i], for n = known + 1."""
    weighted = cepstra[..., :known] * np.arange(1, known + 1, dtype=cepstra.dtype)
    return np.vecdot(coefficients[..., :known], weighted[..., ::-1]) / (known + 1)


def _resized(values: Floats, count: int) -> Floats:
    resized = np.zeros((*values.shape[:-1], count), values.dtype)
    resized[..., : values.shape[-1]] = values[..., :count]
    return resized


def prediction_envelope(prediction: Prediction, fft_size: int) -> Floats:
    """The model's power at each bin, on the scale of the frame's own `power_spectrum`."""
    return prediction.error[..., None] / power_spectrum(_polynomial(prediction.coefficients), fft_size)


def formants(coefficients: Floats, rate: float, *, widest_hz: float = 500.0) -> Floats:
    """One frame's resonances in Hz, lowest first: the poles narrower than `widest_hz`."""
    poles = np.roots(_polynomial(coefficients))
    poles = poles[poles.imag > 0]
    hz = np.angle(poles) * rate / (2 * np.pi)
    bandwidths = -np.log(np.abs(poles)) * rate / np.pi
    return np.sort(hz[(bandwidths < widest_hz) & (hz > 90)])  # below that, a pole only shapes the tilt


def _polynomial(coefficients: Floats) -> Floats:
    return np.concatenate([np.ones_like(coefficients[..., :1]), coefficients], axis=-1)
