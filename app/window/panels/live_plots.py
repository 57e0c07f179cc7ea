"""The plots that move. Their axes stand still, and their pens are thin, to keep frames cheap."""

from __future__ import annotations

import math

import numpy as np
import pyqtgraph as pg

from app.hearing.scope import Frame
from app.window.model.spectra import FLOOR_DB, TOP_HZ, Spectrogram, spectrum
from app.window.views.plots import Canvas, Plot, peaks
from app.window.views.theme import BLUE, GREEN, ORANGE, PURPLE, RED, brush
from recognizer.audio import Audio

SECONDS = 4.0
MOMENT_S = 0.08
COLUMNS = 400
AMPLITUDES = (0.02, 0.05, 0.2, 0.5, 1.0)  # the waveform's scale moves in steps, or its axis would never rest
SPECTROGRAM_DB = (-100, -20)
DECADES = 5  # of the rule's measure; with more, its two thresholds would merge
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class LivePlots(Canvas):
    def __init__(self) -> None:
        super().__init__("Live waveform, speech detection and spectrogram")
        self._spectrogram = Spectrogram(SECONDS)
        self._amplitude = 0.0
        self._lowest_decade: int | None = None
        self.waveform_plot = self.place(Plot("Waveform", x=None, y="% full"), 0, 0)
        self.waveform = self.waveform_plot.curve(BLUE)
        self.speech = pg.BarGraphItem(x0=[], x1=[], y0=-1, y1=1, pen=pg.mkPen(None), brush=brush(GREEN, 0.22))
        self.speech.setZValue(-1)
        self.waveform_plot.addItem(self.speech)
        self.waveform_plot.add_key(GREEN, "▮", "speech")
        self.trace_plot = self.place(Plot("V/C", x=None, y="Ratio"), 1, 0)
        self.trace = self.trace_plot.curve(PURPLE)
        self.start_threshold = self.trace_plot.curve(ORANGE, name="start threshold")
        self.end_threshold = self.trace_plot.curve(RED, dashed=True, name="end threshold")
        self.spectrogram_plot = self.place(Plot("Spectrogram", x="Time (s)", y="kHz"), 2, 0)
        self.image = self.spectrogram_plot.heat_map("magma")
        self.spectrogram_plot.setYRange(0, TOP_HZ / 1000, padding=0)
        self.spectrogram_plot.getAxis("left").setTickSpacing(levels=[(4, 0)])
        for position, (plot, share) in enumerate(
            [(self.waveform_plot, 3), (self.trace_plot, 3), (self.spectrogram_plot, 4)]
        ):
            plot.setXRange(-SECONDS, 0, padding=0)
            self.ci.layout.setRowStretchFactor(position, share)
            self.ci.layout.setRowPreferredHeight(position, 0)
        self._scale_waveform(1.0)
        self._scale_trace(0)

    def restart(self) -> None:
        """The next frame does not follow from the last."""
        self._spectrogram = Spectrogram(SECONDS)

    def draw(self, frame: Frame) -> None:
        samples, rate = frame.audio.samples, frame.audio.rate
        # Columns keep their samples from frame to frame; otherwise the waveform would shimmer.
        size = math.ceil(SECONDS * rate / COLUMNS)
        skip = -round(frame.start * rate) % size
        whole = samples[skip : skip + (len(samples) - skip) // size * size]
        if len(whole):
            times, values = peaks(whole, rate, frame.start - frame.end + skip / rate, len(whole) // size)
            self.waveform.setData(times, values)
            self._scale_waveform(float(np.abs(values).max()))
        spans = np.reshape(frame.speech, (-1, 2)) - frame.end
        if len(spans):
            self.speech.setOpts(x0=spans[:, 0], x1=spans[:, 1])
        self.speech.setVisible(bool(len(spans)))
        self._draw_trace(frame)
        levels, top_hz = self._spectrogram.update(frame)
        self.image.show_values(levels, (-SECONDS, 0), (0, top_hz / 1000), SPECTROGRAM_DB)

    def _draw_trace(self, frame: Frame) -> None:
        if frame.measure and frame.measure != self.trace_plot.title:
            self.trace_plot.set_title(frame.measure)
        times, logs = frame.trace[:, 0] - frame.end, np.log10(np.maximum(frame.trace[:, 1:], 1e-6))
        if len(logs):
            low = math.floor(logs[:, 1:].min() - 0.3)
            self._scale_trace(low)
            logs = np.clip(logs, low, low + DECADES)
        self.trace.setData(times, logs[:, 0])
        # A threshold changes slowly, and a dashed line through hundreds of points is slow to draw.
        few = np.unique(np.linspace(0, len(times) - 1, min(len(times), 12), dtype=int))
        self.start_threshold.setData(times[few], logs[few, 1])
        self.end_threshold.setData(times[few], logs[few, 2])

    def _scale_waveform(self, peak: float) -> None:
        amplitude = next((step for step in AMPLITUDES if peak <= step), 1.0)
        if amplitude != self._amplitude:
            self._amplitude = amplitude
            self.waveform_plot.setYRange(-amplitude, amplitude, padding=0.12)
            ticks = [(-amplitude, ""), (0, "0"), (amplitude, f"{100 * amplitude:.0f}")]
            self.waveform_plot.getAxis("left").setTicks([ticks])

    def _scale_trace(self, low: int) -> None:
        if low != self._lowest_decade:
            self._lowest_decade = low
            self.trace_plot.setYRange(low, low + DECADES, padding=0.12)
            powers = (low, low + DECADES)
            self.trace_plot.getAxis("left").setTicks([[(n, "10" + str(n).translate(RAISED)) for n in powers]])


class SpectrumPlot(Canvas):
    def __init__(self) -> None:
        super().__init__("Live spectrum")
        self._plot = self.place(Plot("Spectrum", x="Frequency (kHz)", y="Level (dB)"), 0, 0)
        self.speech = self._plot.curve(GREEN, name="speech")
        self.curve = self._plot.curve(BLUE)
        self._plot.setRange(xRange=(0, TOP_HZ / 1000), yRange=(FLOOR_DB, 0), padding=0.02)

    def draw(self, audio: Audio) -> None:
        """The spectrum of its last moment."""
        self.curve.setData(*spectrum(audio.between(audio.duration - MOMENT_S, audio.duration)))

    def draw_speech(self, speech: Audio | None) -> None:
        """The latest utterance's spectrum stays, to compare the room with."""
        self.speech.setData(*(spectrum(speech) if speech else ([], [])))
