"""The numbers that the Features view draws, from the same stages that the engines use."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from app.comparison import LONGEST_ALIGNED_S
from recognizer import dsp
from recognizer.arrays import Floats, Integers
from recognizer.audio import Audio
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.segmenter import trace
from recognizer.engines.engine import Engine
from recognizer.engines.options import options_of
from recognizer.features import oscillations
from recognizer.features.front_end import Features

HIGHEST_RATE = 16000  # speech has little to show above 8 kHz
WINDOW_S, SHIFT_S = 0.025, 0.01
PITCH_WINDOW_S = 0.05  # three periods of a low voice
PRE_EMPHASIS = 0.95
FFT_SIZE = 512
BANDS, CEPSTRA = 22, 12
VOICED_RANGE_DB = 30  # under the loudest frame
PITCH_STEP = 0.1  # the most that a voice moves between frames, as a share


@dataclass(frozen=True, eq=False)
class Analysis:
    """Every array from `spectra` on has a row for each of `times`."""

    speech: Utterance  # the whole recording, if none was found
    raw: Audio  # at the rate that oscillations are counted at
    smoothed: Floats
    maxima: Integers
    oscillations: Features
    measure: str
    trace: Floats
    streams: dict[str, Features]
    rate: int
    scale: str
    filterbank: Floats  # (bins, bands)
    times: Floats
    spectra: Floats  # dB
    envelopes: Floats  # dB
    predictors: Floats
    cepstra: Floats
    real_cepstra: Floats
    energy: Floats  # dB below full scale
    pitch: Floats  # Hz; NaN where unvoiced
    crossings: Floats  # a second

    def formants(self, frame: int) -> Floats:
        return dsp.formants(self.predictors[frame], self.rate)


def analyse(engine: Engine, audio: Audio, utterance: Utterance | None) -> Analysis:
    """Analyse the whole recording, margins included, with the engine's smoothing and bands if it has any."""
    options: dict[str, Any] = {each.name.rpartition(".")[2]: each.value for each in options_of(engine)}
    passes, scale = options.get("passes", 10), options.get("scale", "mel")
    engine = engine.suited_to(utterance.seconds) if utterance else engine
    raw = audio.resampled(oscillations.RATE)
    whole = Utterance(raw, 0.0, raw.duration)
    smoothed = dsp.smoothed(raw.samples, passes)

    sound = audio.resampled(min(audio.rate, HIGHEST_RATE))
    frames = _centred_frames(sound.samples, sound.rate, WINDOW_S)
    windowed = dsp.pre_emphasised(frames, PRE_EMPHASIS) * dsp.hamming(frames.shape[1])
    power = dsp.power_spectrum(windowed, FFT_SIZE)
    filterbank = dsp.triangular_bands(BANDS, FFT_SIZE, sound.rate, scale=scale)
    prediction = dsp.linear_prediction(windowed.astype(np.float64), 2 + sound.rate // 1000)
    long_frames = _centred_frames(sound.samples, sound.rate, PITCH_WINDOW_S)
    real_cepstra = dsp.real_cepstrum(long_frames * dsp.hamming(long_frames.shape[1]))
    cepstra = dsp.cepstra(dsp.floored_log(power @ filterbank, 1e-10), CEPSTRA)[:, 1:]
    energy = dsp.decibels(dsp.energy(frames) / frames.shape[1], floor_db=-100)
    return Analysis(
        speech=utterance or whole,
        raw=raw,
        smoothed=smoothed,
        maxima=dsp.maxima(smoothed),
        oscillations=oscillations.Oscillations(passes).extract(whole),
        measure=engine.endpoints.measure,
        trace=trace(engine.endpoints, audio),
        streams=_as_matched(engine, utterance),
        rate=sound.rate,
        scale=scale,
        filterbank=filterbank,
        times=np.arange(len(frames)) * round(SHIFT_S * sound.rate) / sound.rate,
        spectra=dsp.decibels(power),
        envelopes=dsp.decibels(dsp.prediction_envelope(prediction, FFT_SIZE)),
        predictors=prediction.coefficients,
        cepstra=dsp.mean_normalised(cepstra * dsp.power_lifter(CEPSTRA)),
        real_cepstra=real_cepstra,
        energy=energy,
        pitch=_steady(dsp.cepstral_pitch(real_cepstra, sound.rate).hz, energy),
        crossings=dsp.zero_crossing_rate(frames, sound.rate),
    )


def _as_matched(engine: Engine, utterance: Utterance | None) -> dict[str, Features]:
    """A front end may finish its vectors only when it compares them, so compare the speech with itself."""
    if utterance is None or utterance.end - utterance.start > LONGEST_ALIGNED_S:
        return {}
    found = {name: each.first for name, each in engine.fullest.align(utterance, utterance).items()}
    return {name: replace(each, vectors=each.vectors.astype(np.float32)) for name, each in found.items()}


def _steady(pitch: Floats, energy: Floats) -> Floats:
    """Keep the loud runs of three or more frames that agree: noise has peaks too, but they wander."""
    agrees = np.pad(np.abs(np.diff(np.log(pitch))) < PITCH_STEP, 2)  # with the next frame
    middles = agrees[:-1] & agrees[1:]
    in_a_run = middles[:-2] | middles[1:-1] | middles[2:]
    return np.where(in_a_run & (energy > energy.max() - VOICED_RANGE_DB), pitch, np.nan)


def _centred_frames(samples: Floats, rate: int, seconds: float) -> Floats:
    """Frames centred on multiples of SHIFT_S, so that windows of any length share their times."""
    half = round(seconds * rate / 2)
    return dsp.frames(np.pad(samples, half), 2 * half, round(SHIFT_S * rate))
