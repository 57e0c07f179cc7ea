"""From a waveform to predictor coefficients, filterbank sums or PLP, with each frame's log energy."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.errors import AudioError, ConfigError
from recognizer.htk.files import LARGEST_FILE_BYTES, Parameters, Waveform
from recognizer.htk.kinds import PREDICTION, Kind
from recognizer.htk.settings import SECOND, Settings

LONGEST_WINDOW = 16384  # samples
MOST_OVERLAP = 100  # windows over any one sample, as in HTK
LOG_ZERO = -1e10  # HTK's log energy of a silent frame
_CHUNK_SAMPLES = 2**19  # of frames analysed together, so that memory does not grow with the overlap


def analyse(waveform: Waveform, settings: Settings) -> Parameters:
    """LPC_E, PLP_0_E or MELSPEC_E, whichever the target kind is made from."""
    size, shift = _framing(waveform, settings)
    if settings.targetkind.base in PREDICTION:
        kind, width, describe = "LPC_E", settings.lpcorder, _predictor(size, settings)
    elif settings.targetkind.base == "PLP":
        kind, width, describe = "PLP_0_E", settings.numceps + 1, _plp(size, waveform.period, settings)
    else:
        kind, width, describe = "MELSPEC_E", settings.numchans, _filterbank(size, waveform.period, settings)
    frames = dsp.frames(waveform.samples, size, shift)
    values = len(frames) * (max(width, settings.numceps) + 2) * (1 + settings.targetkind.derivatives)
    if 4 * values > LARGEST_FILE_BYTES:
        raise ConfigError(
            f"The result would pass {LARGEST_FILE_BYTES >> 20} MB: cut the recording into parts."
        )

    noise = np.random.default_rng(0 if settings.adddither > 0 else None)
    vectors = np.empty((len(frames), width + 1))
    step = _CHUNK_SAMPLES // size
    for first in range(0, len(frames), step):
        raw = frames[first : first + step].astype(np.float64)
        if settings.adddither:
            raw += settings.adddither * noise.uniform(-1, 1, raw.shape)
        if settings.zmeansource:
            raw -= raw.mean(axis=1, keepdims=True)
        shaped = dsp.pre_emphasised(raw, settings.preemcoef) * (
            dsp.hamming(size) if settings.usehamming else 1
        )
        vectors[first : first + step, :-1] = describe(shaped)
        vectors[first : first + step, -1] = dsp.energy(raw if settings.rawenergy else shaped)
    vectors[:, -1] = _log_energy(vectors[:, -1], settings)
    return Parameters(Kind.named(kind), vectors, settings.targetrate)


def _framing(waveform: Waveform, settings: Settings) -> tuple[int, int]:
    """The window's size and shift, in samples."""
    if not settings.targetrate:
        raise ConfigError("TARGETRATE is not set: add TARGETRATE = 100000 for a frame every 10 ms.")
    if waveform.period < 1:
        raise ConfigError("SOURCERATE is a period, in units of 100 ns: set it to 625 for 16 kHz.")
    size, shift = int(settings.windowsize / waveform.period), int(settings.targetrate / waveform.period)
    units = f"at {SECOND / waveform.period:.0f} Hz. Times are in units of 100 ns"
    if shift < 1:
        raise ConfigError(f"TARGETRATE is less than one sample {units}: 100000 is 10 ms.")
    longest = min(LONGEST_WINDOW, MOST_OVERLAP * shift)
    if not 2 <= size <= longest:
        raise ConfigError(f"WINDOWSIZE gives {size} samples, not 2 to {longest}, {units}: 250000 is 25 ms.")
    if len(waveform.samples) < size:
        raise AudioError(
            f"Its {len(waveform.samples)} samples do not fill one window of {size}: use a longer one."
        )
    return size, shift


def _predictor(size: int, settings: Settings) -> Callable[[Floats], Floats]:
    if settings.lpcorder >= size:
        raise ConfigError(f"LPCORDER must be less than the window's {size} samples.")
    return lambda frames: dsp.linear_prediction(frames, settings.lpcorder).coefficients


def _plp(size: int, period: float, settings: Settings) -> Callable[[Floats], Floats]:
    """The cepstra, then c0, which is the logarithm of the model's gain."""
    if settings.lpcorder > 2 * settings.numchans:
        raise ConfigError(f"{settings.numchans} bands give no {settings.lpcorder} poles: lower LPCORDER.")
    filterbank = _filterbank(size, period, settings)
    centres = dsp.mel_centres(settings.numchans, *_span(period, settings))
    lifter = dsp.sine_lifter(settings.numceps, settings.ceplifter)

    def describe(frames: Floats) -> Floats:
        bands = np.maximum(filterbank(frames), 1.0)
        model = dsp.perceptual_prediction(
            bands, centres, settings.lpcorder, compression=settings.compressfact
        )
        cepstra = dsp.coefficients_to_cepstra(model.coefficients, settings.numceps) * lifter
        return np.column_stack([cepstra, np.log(model.error)]) * settings.cepscale

    return describe


def _filterbank(size: int, period: float, settings: Settings) -> Callable[[Floats], Floats]:
    low, high, warp = _span(period, settings)
    fft_size = dsp.fft_size_for(size) * (2 if settings.doublefft else 1)
    bands = dsp.triangular_bands(
        settings.numchans, fft_size, _rate(period), low_hz=low, high_hz=high, warp=warp
    )
    spectrum = dsp.power_spectrum if settings.usepower else dsp.magnitude_spectrum
    return lambda frames: spectrum(frames, fft_size) @ bands


def _rate(period: float) -> float:
    # HTK drops the period's fraction here, which moves the bands by 0.3% at 44.1 kHz.
    return SECOND / int(period)


def _span(period: float, settings: Settings) -> tuple[float, float, dsp.Warp]:
    """The filterbank's limits in Hz, and its warp between them."""
    rate = _rate(period)
    low, high = max(settings.lofreq, 0.0), rate / 2 if settings.hifreq < 0 else settings.hifreq
    if not low + 1 <= high <= rate / 2:
        raise ConfigError(f"LOFREQ must be under HIFREQ, and HIFREQ at most {SECOND / period / 2:.0f} Hz.")
    warp = dsp.Warp(settings.warpfreq, settings.warplcutoff, settings.warpucutoff)
    widths = np.diff(warp.knots(low, high))  # of the map's three pieces, before and after
    if warp.factor != 1 and (widths.min() < 0 or widths[:, [0, 2]].min() < 1):
        raise ConfigError(
            f"WARPFREQ needs WARPLCUTOFF < WARPUCUTOFF, both well within {low:g} to {high:g} Hz."
        )
    return low, high, warp


def _log_energy(energy: Floats, settings: Settings) -> Floats:
    """Normalised, the loudest frame has 1, and none is more than SILFLOOR dB under it before scaling."""
    logs = np.log(energy, out=np.full_like(energy, LOG_ZERO), where=energy > 0)
    if not settings.enormalise:
        return logs
    return 1 - settings.escale * np.minimum(logs.max() - logs, settings.silfloor * np.log(10) / 10)
