"""The frame under the cursor: its spectrum and its cepstrum."""

from __future__ import annotations

import numpy as np

from app.window.views.features.analysis import Analysis
from app.window.views.plots import Plot
from app.window.views.theme import BLUE, GREEN, GREY, ORANGE
from recognizer.arrays import Floats

RANGE_DB = 100
FILTERBANK_DB = 14  # the height at which the triangles are drawn, along the bottom
MOST_FORMANTS = 4
QUEFRENCIES_MS = (1.0, 17.0)  # lower ones describe the vocal tract, and would dwarf the pitch peak


class SpectrumPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Spectrum", y="Power (dB)")
        self.spectrum = self.curve(GREY)
        self.envelope = self.curve(BLUE, name="prediction")
        self.formants = self.dots(ORANGE, size=7, name="formants")
        self.filterbank = self.curve(GREEN)

    def show_analysis(self, analysis: Analysis) -> None:
        top = float(analysis.spectra.max()) + 5
        bands = np.pad(analysis.filterbank.T, ((0, 0), (1, 1)))
        under_a_triangle = (bands[:, :-2] + bands[:, 1:-1] + bands[:, 2:]) > 0
        heights = np.where(under_a_triangle, top - RANGE_DB + FILTERBANK_DB * analysis.filterbank.T, np.nan)
        heights[:, -1] = np.nan  # ends each triangle's line before the next begins
        self.filterbank.setData(np.tile(_khz(analysis), len(heights)), heights.ravel(), antialias=True)
        self.name_axis("bottom", f"Frequency (kHz), {analysis.scale.replace('bark', 'Bark')} filterbank")
        self.frame((0, analysis.rate / 2000), (top - RANGE_DB, top))

    def show_frame(self, analysis: Analysis, frame: int) -> None:
        khz, envelope = _khz(analysis), analysis.envelopes[frame]
        formants = analysis.formants(frame)[:MOST_FORMANTS] / 1000
        self.spectrum.setData(khz, analysis.spectra[frame], antialias=True)
        self.envelope.setData(khz, envelope, antialias=True)
        self.formants.setData(formants, np.interp(formants, khz, envelope))


class CepstrumPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Cepstrum", x="Quefrency (ms)", y="Height")
        self.cepstrum = self.curve(BLUE)
        self.peak = self.dots(ORANGE, size=7, name="pitch peak")

    def show_analysis(self, analysis: Analysis) -> None:
        highest = float(analysis.real_cepstra[:, analysis.rate // 400 :].max())
        self.frame(QUEFRENCIES_MS, (-0.1, max(0.2, 1.15 * highest)))

    def show_frame(self, analysis: Analysis, frame: int) -> None:
        cepstrum, pitch = analysis.real_cepstra[frame], analysis.pitch[frame : frame + 1]
        ms = np.arange(len(cepstrum)) * 1000 / analysis.rate
        period = 1000 / pitch[np.isfinite(pitch)]
        self.cepstrum.setData(ms, cepstrum, antialias=True)
        self.peak.setData(period, np.interp(period, ms, cepstrum))


def describe(analysis: Analysis, frame: int) -> str:
    """The frame's readings, as one line."""
    pitch = analysis.pitch[frame]
    formants = ", ".join(f"{hz:.0f}" for hz in analysis.formants(frame)[:MOST_FORMANTS])
    readings = [
        f"energy {analysis.energy[frame]:.0f} dB",
        f"pitch {pitch:.0f} Hz" if np.isfinite(pitch) else "unvoiced",
        f"formants {formants} Hz" if formants else "no formants",
        f"{analysis.crossings[frame]:.0f} zero crossings a second",
    ]
    return f"At {analysis.times[frame]:.2f} s: {'; '.join(readings)}."


def _khz(analysis: Analysis) -> Floats:
    return np.linspace(0, analysis.rate / 2000, analysis.spectra.shape[1])
