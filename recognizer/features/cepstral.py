"""The textbook front ends: cepstra of mel or Bark bands, and cepstra of a linear predictor."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.features.front_end import Batch, Features, FrontEnd
from recognizer.shipped.paths import RESOURCES

RATE, WINDOW, SHIFT = 16000, 400, 160
LOW_HZ, HIGH_HZ = 60.0, 7600.0
BAND_COUNTS = {"mel": 26, "bark": 21}
CEPSTRA, LIFTER = 16, 22
SPEECH_DB = 30.0  # frames further under the loudest are pauses, and count in no mean or variance
STACK_REACH, STACK_STEP = 2, 2  # five frames, spanning 80 ms
LDA_FILE = RESOURCES / "lda.npz"
LDA_DIMENSIONS = 32

Normalisation = Literal["none", "half mean", "mean", "mean and variance"]
_MEAN_SHARES = {"none": 0.0, "half mean": 0.5, "mean": 1.0, "mean and variance": 1.0}


@dataclass(frozen=True)
class Cepstral(FrontEnd):
    """Frames -> cepstra -> lifter -> normalisation -> stacking and LDA, if asked for -> deltas."""

    pre_emphasis: float = 0.95
    floor_db: float = 40.0  # under the word's peak: what is quieter is the room, not the word
    normalisation: Normalisation = "half mean"
    lda: int = 0  # dimensions kept; 0 for no stacking and no LDA
    derivatives: int = 1  # 1 adds deltas, and 2 their deltas too
    deltas: dsp.DeltaForm = "regression"

    @property
    @abstractmethod
    def analysis(self) -> str:
        """Names the kind of cepstra, each of which has its own LDA."""

    @abstractmethod
    def _cepstra(self, windowed: Floats, warp: float) -> Floats:
        """c1 to c16 of each frame."""

    def extract(self, utterance: Utterance) -> Features:
        vectors = self._vectors(utterance, 1.0)
        times = dsp.frame_times(len(vectors), WINDOW, SHIFT, RATE, start=utterance.start)
        return Features(vectors, times)

    def statics(self, utterance: Utterance, warp: float = 1.0) -> Floats:
        """The normalised cepstra, (frames, 16)."""
        frames = dsp.frames(dsp.at_least(utterance.speech.samples, WINDOW), WINDOW, SHIFT)
        frames = frames - frames.mean(axis=-1, keepdims=True)
        energy = dsp.energy(frames)
        speech = energy >= energy.max() * 10 ** (-SPEECH_DB / 10)
        windowed = dsp.pre_emphasised(frames, self.pre_emphasis) * dsp.hamming(WINDOW)
        cepstra: Floats = self._cepstra(windowed, warp) * dsp.sine_lifter(CEPSTRA, LIFTER)
        cepstra = dsp.mean_normalised(cepstra, share=_MEAN_SHARES[self.normalisation], speech=speech)
        if self.normalisation == "mean and variance":
            return dsp.variance_normalised(cepstra, speech=speech)
        return cepstra

    @property
    def lda_name(self) -> str:
        return f"{self.analysis}, {self.normalisation}"

    def _vectors(self, utterance: Utterance, warp: float) -> Floats:
        parts = [self.statics(utterance, warp)]
        if self.lda:
            parts = [stacked(parts[0]) @ _projection(self.lda_name)[:, : self.lda]]
        for _ in range(self.derivatives):
            parts.append(dsp.deltas(parts[-1], form=self.deltas))
        return np.concatenate(parts, axis=-1)

    def _floor(self, power: Floats) -> float:
        return max(float(power.max()) * 10 ** (-self.floor_db / 10), 1e-20)


def stacked(statics: Floats) -> Floats:
    """What the LDA is fitted on and applied to."""
    return dsp.stacked(statics, STACK_REACH, step=STACK_STEP)


@cache
def _projection(name: str) -> Floats:
    with np.load(LDA_FILE) as projections:
        return projections[name].astype(np.float32)


@dataclass(frozen=True)
class BandCepstra(Cepstral):
    """MFCCs, or the same from Bark bands."""

    scale: dsp.Scale = "mel"
    # Warping both sides would change next to nothing, so only what is heard is warped, never a take.
    warp: float = field(default=1.0, repr=False)

    @property
    def analysis(self) -> str:
        return self.scale

    def filterbank(self, warp: float = 1.0) -> Floats:
        return dsp.triangular_bands(
            BAND_COUNTS[self.scale],
            dsp.fft_size_for(WINDOW),
            RATE,
            low_hz=LOW_HZ,
            high_hz=HIGH_HZ,
            scale=self.scale,
            warp=dsp.warp_within(warp, LOW_HZ, HIGH_HZ),
        )

    def _cepstra(self, windowed: Floats, warp: float) -> Floats:
        power = dsp.power_spectrum(windowed) @ self.filterbank(warp)
        return dsp.cepstra(np.log(power + self._floor(power)), CEPSTRA)[:, 1:]

    def compared(
        self, heard: Features, templates: Sequence[Features], utterance: Utterance | None
    ) -> tuple[Features, Batch]:
        if self.warp != 1 and utterance:
            heard = Features(self._vectors(utterance, self.warp), heard.times)
        return super().compared(heard, templates, utterance)


@dataclass(frozen=True)
class PredictionCepstra(Cepstral):
    """The cepstra of the all-pole model."""

    order: int = 20  # two poles for each of eight resonances up to 8 kHz, and four for the source

    @property
    def analysis(self) -> str:
        return "prediction"

    def _cepstra(self, windowed: Floats, warp: float) -> Floats:
        correlation = dsp.autocorrelation(windowed, self.order)
        correlation[:, 0] += self._floor(correlation[:, 0])  # white noise, so no pole models an empty band
        coefficients = dsp.levinson_durbin(correlation).coefficients
        return dsp.coefficients_to_cepstra(coefficients, CEPSTRA).astype(np.float32)
