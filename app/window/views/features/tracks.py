"""The plots over time. They stand in one column and share its axis."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from app.window.views.cost_matrix import extent
from app.window.views.features.analysis import Analysis
from app.window.views.plots import HeatMap, Plot, Range, peaks
from app.window.views.theme import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, brush, pen
from recognizer.arrays import Floats
from recognizer.features.front_end import Features

SPECTROGRAM_RANGE_DB = 70
POWERS = dict(enumerate(["0.01", "0.1", "1", "10", "100", "10³", "10⁴", "10⁵", "10⁶"], -2))
MOST_MAXIMA = 150  # more would hide the waveform; zooming in brings them out


class Track(Plot):
    def __init__(self, title: str, y: str) -> None:
        super().__init__(title, y=y)
        self.setMouseEnabled(x=True, y=False)
        self.moment = self.rule(RED)

    def show_analysis(self, analysis: Analysis) -> None:
        raise NotImplementedError

    def show_image(self, image: HeatMap, features: Features, y: Range, levels: Range | None = None) -> None:
        image.show_values(features.vectors, extent(features.times), y, levels)
        self.setYRange(*y, padding=0)


class Waveform(Track):
    """The raw signal, the smoothed one and its maxima, between endpoints that can be dragged."""

    def __init__(self, title: str = "Waveform") -> None:
        super().__init__(title, "Level")
        self.raw = self.curve(GREY, name="raw")
        self.smoothed = self.curve(BLUE, name="smoothed")
        self.maxima = self.dots(ORANGE, size=5, name="maxima")
        self._analysis: Analysis | None = None
        self.sigXRangeChanged.connect(self._draw_visible)

    def show_analysis(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._draw_visible()

    def _draw_visible(self) -> None:
        if (analysis := self._analysis) is None:
            return
        rate = analysis.raw.rate
        first, last = (max(0, round(seconds * rate)) for seconds in self.viewRange()[0])
        raw = analysis.raw.samples[first : last + 1]
        self.raw.setData(*peaks(raw, rate, first / rate))
        self.smoothed.setData(*peaks(analysis.smoothed[first : last + 1], rate, first / rate))
        maxima = analysis.maxima[(first <= analysis.maxima) & (analysis.maxima <= last)]
        maxima = maxima if len(maxima) <= MOST_MAXIMA else maxima[:0]
        self.maxima.setData(maxima / rate, analysis.smoothed[maxima])
        height = 1.1 * float(np.abs(raw).max(initial=1e-4))
        self.setYRange(-height, height, padding=0)


class Endpoints(pg.LinearRegionItem):
    """The speech, shaded. Its edges can be dragged; dragging its inside pans the plot."""

    def __init__(self) -> None:
        super().__init__(brush=brush(GREEN, 0.13), pen=pen(GREEN, width=2), hoverPen=pen(GREEN, width=4))
        self.setZValue(-10)
        for line in self.lines:
            line.addMarker("<|>", position=0.9, size=7)

    def setMovable(self, m: bool = True) -> None:
        super().setMovable(m)
        self.movable = False
        for line in self.lines:
            line.setCursor(Qt.CursorShape.SizeHorCursor if m else Qt.CursorShape.ArrowCursor)


class Measure(Track):
    """What the endpoint rule watches, on a logarithmic axis since speech exceeds the pauses a hundredfold."""

    def __init__(self) -> None:
        super().__init__("", "")
        self.measure = self.curve(BLUE)
        self.start = self.curve(GREEN, dashed=True, name="start threshold")
        self.end = self.curve(PURPLE, name="end threshold")

    def show_analysis(self, analysis: Analysis) -> None:
        self.set_title(analysis.measure)
        self.name_axis("left", "Ratio" if "/" in analysis.measure else "Level")
        times, *columns = analysis.trace.T
        logs = np.log10(np.maximum(columns, 0.01))
        for curve, values in zip((self.measure, self.start, self.end), logs, strict=True):
            curve.setData(times, values, antialias=True)
        finite = logs[np.isfinite(logs)]
        low, high = (finite.min(), finite.max()) if len(finite) else (0, 1)
        self.setYRange(low - 0.1, high + 0.1, padding=0)
        self.getAxis("left").setTicks([list(POWERS.items())[:: 1 + int((high - low) / 3)]])


class Oscillations(Track):
    def __init__(self) -> None:
        super().__init__("Oscillations: the share of each length", "Length")
        self.image = self.heat_map()

    def show_analysis(self, analysis: Analysis) -> None:
        shares = Features(analysis.oscillations.vectors[:, :-1], analysis.oscillations.times)
        self.show_image(self.image, shares, (1.5, 29.5), (0, 0.5))


class Spectrogram(Track):
    def __init__(self) -> None:
        super().__init__("Spectrogram", "kHz")
        self.image = self.heat_map()

    def show_analysis(self, analysis: Analysis) -> None:
        top = float(analysis.spectra.max())
        spectra = Features(analysis.spectra, analysis.times)
        self.show_image(self.image, spectra, (0, analysis.rate / 2000), (top - SPECTROGRAM_RANGE_DB, top))


class Vectors(Track):
    """Feature vectors as columns of colour."""

    def __init__(self, title: str, features: Callable[[Analysis], Features | None]) -> None:
        super().__init__(title, "Number")
        self.image = self.heat_map("viridis")
        self._features = features

    def show_analysis(self, analysis: Analysis) -> None:
        if (features := self._features(analysis)) is not None:
            low, high = np.percentile(features.vectors, [0.5, 99.5])
            self.show_image(self.image, features, (0.5, features.vectors.shape[1] + 0.5), (low, high))


class Contour(Track):
    """One number a frame. The few lowest, as at a recording's gated start, are left below the plot."""

    def __init__(self, title: str, unit: str, values: Callable[[Analysis], Floats]) -> None:
        super().__init__(title, unit)
        self.line = self.curve(BLUE)
        self._values = values

    def show_analysis(self, analysis: Analysis) -> None:
        values = self._values(analysis)
        self.line.setData(analysis.times, values, antialias=True)
        low, high = np.percentile(values, [2, 100])
        self.setYRange(low, max(high, low + 1), padding=0.1)


class Pitch(Track):
    """Dots, so that a lone voiced frame shows, and an octave error draws no cliff."""

    def __init__(self) -> None:
        super().__init__("Pitch", "Hz")
        self.voiced = self.dots(BLUE)
        self.setYRange(50, 420, padding=0)

    def show_analysis(self, analysis: Analysis) -> None:
        voiced = np.isfinite(analysis.pitch)
        self.voiced.setData(analysis.times[voiced], analysis.pitch[voiced])
