"""The plots that move. Their axes stand still, and their pens are thin, to keep frames cheap."""

from __future__ import annotations

import math

import numpy as np

from app.hearing.scope import Frame
from app.window.model.spectra import FLOOR_DB, TOP_HZ, Spectrogram, spectrum
from app.window.views.marked_speech import HEADROOM, MarkedSpeech
from app.window.views.plots import Canvas, Plot, peaks
from app.window.views.theme import BLUE, GREEN, ORANGE, PURPLE, RED
from recognizer.audio import Audio

SECONDS = 4.0
MOMENT_S = 0.08
COLUMNS = 400
AMPLITUDES = (0.02, 0.05, 0.15, 0.3, 0.6, 1.0)  # the waveform's scale moves in steps, so that its axis rests
SPECTROGRAM_DB = (-100, -20)
DECADES = 5  # of the rule's measure; with more, its two thresholds would merge
LEVEL_SHARE = 5  # of the height
LEVEL_STEP_DB = 10
LOWEST_DB = -60  # under any microphone's own noise; digital silence falls off the plot
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class LivePlots(Canvas):
    def __init__(self) -> None:
        super().__init__("Live waveform, speech detection, level and spectrogram")
        self._spectrogram = Spectrogram(SECONDS)
        self._amplitude = 0.0
        self._lowest_decade: int | None = None
        self._level_range = (0, 0)
        self.waveform_plot = self.place(Plot("Waveform", x=None, y="% full"), 0, 0)
        self.waveform = self.waveform_plot.curve(BLUE)
        self.speech = MarkedSpeech(self.waveform_plot)
        self.waveform_plot.add_key(GREEN, "▮", "speech")
        self.waveform_plot.add_key(ORANGE, "?", "not understood")
        self.trace_plot = self.place(Plot("V/C", x=None, y="Ratio"), 1, 0)
        self.trace = self.trace_plot.curve(PURPLE)
        self.start_threshold = self.trace_plot.curve(ORANGE, name="start threshold")
        self.end_threshold = self.trace_plot.curve(RED, dashed=True, name="end threshold")
        self.level_plot = self.place(Plot("Level", x=None, y="Rel. dB"), 2, 0)
        self.level = self.level_plot.curve(BLUE)
        self.background = self.level_plot.curve(ORANGE, dashed=True, name="the background's loud level")
        self.spectrogram_plot = self.place(Plot("Spectrogram", x="Time (s)", y="kHz"), 3, 0)
        self.image = self.spectrogram_plot.heat_map("magma")
        self.spectrogram_plot.setYRange(0, TOP_HZ / 1000, padding=0)
        self.spectrogram_plot.getAxis("left").setTickSpacing(levels=[(4, 0)])
        plots = self.waveform_plot, self.trace_plot, self.level_plot, self.spectrogram_plot
        for position, (plot, share) in enumerate(zip(plots, (6, 5, LEVEL_SHARE, 7), strict=True)):
            plot.setXRange(-SECONDS, 0, padding=0)
            self.ci.layout.setRowStretchFactor(position, share)
            self.ci.layout.setRowPreferredHeight(position, 0)
        self._scale_waveform(1.0)
        self._scale_trace(0)
        self._scale_level(-LEVEL_STEP_DB, LEVEL_STEP_DB)

    def restart(self) -> None:
        """The next frame does not follow from the last."""
        self._spectrogram = Spectrogram(SECONDS)

    def show_level(self, shown: bool) -> None:
        """A rule that heeds no background has none to show."""
        if shown != self.level_plot.isVisible():
            self.level_plot.setVisible(shown)
            if shown:
                self.ci.layout.addItem(self.level_plot, 2, 0)
            else:
                self.ci.layout.removeItem(self.level_plot)
            self.ci.layout.setRowStretchFactor(2, LEVEL_SHARE * shown)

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
        self.speech.show_marks(
            [mark._replace(start=mark.start - frame.end, end=mark.end - frame.end) for mark in frame.speech]
        )
        self._draw_trace(frame)
        self._draw_level(frame)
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

    def _draw_level(self, frame: Frame) -> None:
        times, decibels = frame.levels[:, 0] - frame.end, frame.levels[:, 1:]
        if len(audible := decibels[decibels > LOWEST_DB] / LEVEL_STEP_DB):
            low = LEVEL_STEP_DB * math.floor(audible.min())
            self._scale_level(low, max(LEVEL_STEP_DB * math.ceil(audible.max()), low + 4 * LEVEL_STEP_DB))
        self.level.setData(times, decibels[:, 0])
        self.background.setData(times, decibels[:, 1])

    def _scale_level(self, low: int, high: int) -> None:
        if (low, high) != self._level_range:
            self._level_range = low, high
            self.level_plot.setYRange(low, high, padding=0.16)
            self.level_plot.getAxis("left").setTicks([[(low, str(low)), (high, str(high))]])

    def _scale_waveform(self, peak: float) -> None:
        amplitude = next((step for step in AMPLITUDES if peak <= step), 1.0)
        if amplitude != self._amplitude:
            self._amplitude = amplitude
            self.waveform_plot.setYRange(-amplitude, (1 + HEADROOM) * amplitude, padding=0)
            ticks = [(-amplitude, ""), (0, "0"), (amplitude, f"{100 * amplitude:.0f}")]
            self.waveform_plot.getAxis("left").setTicks([ticks])

    def _scale_trace(self, low: int) -> None:
        if low != self._lowest_decade:
            self._lowest_decade = low
            self.trace_plot.setYRange(low, low + DECADES, padding=0.16)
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
