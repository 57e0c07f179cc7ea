"""Tracks over time on the left; the frame under the cursor on the right."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, Signal

from app.window.views.features import tracks
from app.window.views.features.analysis import WINDOW_S, Analysis
from app.window.views.features.frame import CepstrumPlot, SpectrumPlot
from app.window.views.figure import Figure
from recognizer.features.front_end import Features


def stage_tracks(_: Sequence[str]) -> list[tracks.Track]:
    cepstra = tracks.Vectors("Cepstra", lambda analysis: Features(analysis.cepstra, analysis.times))
    return [tracks.Measure(), tracks.Oscillations(), tracks.Spectrogram(), cepstra]


def contour_tracks(_: Sequence[str]) -> list[tracks.Track]:
    energy = tracks.Contour("Energy", "dB", lambda analysis: analysis.energy)
    crossings = tracks.Contour("Zero-crossing rate", "1/ms", lambda analysis: analysis.crossings / 1000)
    return [tracks.Spectrogram(), energy, tracks.Pitch(), crossings]


def stream_tracks(streams: Sequence[str]) -> list[tracks.Track]:
    def track(name: str) -> tracks.Track:
        return tracks.Vectors(f"Stream: {name}", lambda analysis: analysis.streams.get(name))

    return [track(name) for name in streams]


# Each makes the tracks that go under the waveform, given the names of the engine's streams.
PAGES: dict[str, Callable[[Sequence[str]], list[tracks.Track]]] = {
    "Stages": stage_tracks,
    "Contours": contour_tracks,
    "Streams": stream_tracks,
}


class StagesFigure(Figure):
    endpoints_dragged = Signal(float, float)
    analysis: Analysis

    def __init__(self, below: list[tracks.Track]) -> None:
        super().__init__("A recording through each stage of analysis")
        self.waveform = self.zoomed = tracks.Waveform()
        self.endpoints = tracks.Endpoints()
        self.endpoints.sigRegionChangeFinished.connect(self._dragged)
        self.waveform.addItem(self.endpoints, ignoreBounds=True)
        self.tracks = [self.waveform, *below]
        for track in self.tracks:
            track.showAxis("bottom", track is self.tracks[-1])
            track.sigXRangeChanged.connect(self._follow_zoom)
            self.point_with(track, self.frame_at)
        self.close_up = tracks.Waveform("Frame")
        self.close_up.setMouseEnabled(x=False, y=False)
        self.close_up.moment.hide()
        self.spectrum, self.cepstrum = SpectrumPlot(), CepstrumPlot()
        self.place(self.column(*self.tracks), 0, 0)
        self.place(self.column(self.close_up, self.spectrum, self.cepstrum, shares=(2, 3, 2)), 0, 1)
        self.share(columns=(4, 3))

    def show_analysis(self, analysis: Analysis, *, editable: bool) -> None:
        """New endpoints or settings for the same recording leave the cursor and the zoom alone."""
        another = not self.positions or not np.array_equal(analysis.raw.samples, self.analysis.raw.samples)
        self.analysis, self.positions = analysis, len(analysis.times)
        whole = (0.0, max(analysis.raw.duration, WINDOW_S))
        for plot in (*self.tracks, self.close_up, self.spectrum, self.cepstrum):
            plot.show_analysis(analysis)
        self.endpoints.blockSignals(True)
        self.endpoints.setBounds(whole)
        self.endpoints.setMovable(editable)
        self.endpoints.setRegion((analysis.speech.start, analysis.speech.end))
        self.endpoints.blockSignals(False)
        if another:
            for track in self.tracks:
                track.frame(whole)
        first, last = self.frame_at(analysis.speech.start), self.frame_at(analysis.speech.end)
        # Within the speech, since the margins may hold another click.
        loudest = first + int(analysis.energy[first : last + 1].argmax())
        self.move_to(loudest if another else self.position)

    def frame_at(self, seconds: float, _: float = 0.0) -> int:
        return int(np.abs(self.analysis.times - seconds).argmin())

    def cursor_point(self) -> QPointF:
        return QPointF(self.analysis.times[self.position], 0)

    def draw_cursor(self) -> None:
        seconds = float(self.analysis.times[self.position])
        for track in self.tracks:
            track.moment.setValue(seconds)
        self.close_up.setXRange(seconds - WINDOW_S / 2, seconds + WINDOW_S / 2, padding=0)
        self.spectrum.show_frame(self.analysis, self.position)
        self.cepstrum.show_frame(self.analysis, self.position)

    def _follow_zoom(self, _: object, span: tuple[float, float]) -> None:
        for track in self.tracks:
            if not np.allclose(track.viewRange()[0], span):
                track.setXRange(*span, padding=0)

    def _dragged(self) -> None:
        self.endpoints_dragged.emit(*self.endpoints.getRegion())
