"""The plots that the alignment figures are put together from."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF

from app.comparison import Comparison, Recording, nearest_step, path_costs, path_times
from app.window.views.cost_matrix import CostMatrixPlot, extent
from app.window.views.figure import Figure
from app.window.views.plots import Plot, Range, peaks
from app.window.views.theme import BLUE, GREY, ORANGE, RED, brush
from recognizer.matching import Alignment

FIRST, SECOND, CURSOR = BLUE, ORANGE, RED


class SignalPlot(Plot):
    """A waveform with a cursor, lying or `upright`."""

    def __init__(self, colour: str, *, upright: bool = False) -> None:
        super().__init__(x=None if upright else "", y="" if upright else None)
        self._upright = upright
        self.wave = self.curve(colour)
        self.moment = self.rule(CURSOR, horizontal=upright)

    def show_signal(self, recording: Recording, span: Range, headroom: float = 0.0) -> None:
        audio, start = recording.utterance.audio, max(0.0, span[0])
        times, values = peaks(audio.between(start, span[1]).samples, audio.rate, start, columns=2000)
        height = 1.05 * float(np.abs(values).max(initial=1e-6))
        if self._upright:
            self.wave.setData(values, times)
            self.frame((-height, height), span)
        else:
            self.wave.setData(times, values)
            self.frame(span, (-height, (1 + headroom) * height))


class MarkedMatrix(CostMatrixPlot):
    """A cost matrix with cross hairs on one step of its path."""

    def __init__(self, x: str | None = None, y: str | None = None) -> None:
        super().__init__(x=x, y=y)
        self.across, self.up = self.rule(CURSOR), self.rule(CURSOR, horizontal=True)

    def mark(self, first: float, second: float) -> None:
        self.across.setValue(first)
        self.up.setValue(second)


class ColourScale(Plot):
    """What a cost matrix's colours mean."""

    def __init__(self, x: str | None = None) -> None:
        super().__init__(" ", x=x, y=None)
        self.showAxis("right")
        self.getAxis("right").setWidth(34)
        self.getAxis("bottom").setTicks([])
        self.setFixedWidth(48)
        self._colours = self.heat_map("viridis")

    def show_levels(self, levels: Range) -> None:
        self._colours.show_values(np.linspace(0, 1, 256)[None], (0, 1), levels)
        self.frame((0, 1), levels)


class CostPlot(Plot):
    """The local cost at each step, against the first signal's time."""

    def __init__(self) -> None:
        super().__init__("Cost along the path", x="Time in the first (s)", y="Cost")
        self.costs = self.curve(GREY)
        self.costs.setFillLevel(0)
        self.costs.setBrush(brush(GREY, 0.25))
        self.moment = self.rule(CURSOR)

    def show_costs(self, alignment: Alignment, *leave_room_for: Alignment) -> None:
        highest = max(float(path_costs(each).max()) for each in (alignment, *leave_room_for))
        self.costs.setData(path_times(alignment)[:, 0], path_costs(alignment), antialias=True)
        self.frame(extent(alignment.first.times), (0, 1.05 * highest or 1))


class VectorPlot(Plot):
    """The two feature vectors that one step compares."""

    def __init__(self) -> None:
        super().__init__("Vectors", x="Feature number", y="Value")
        self.first = self.curve(FIRST, name="first")
        self.second = self.curve(SECOND, dashed=True, name="second")
        self._usual = np.zeros(2)

    def show_range(self, alignment: Alignment) -> None:
        """One scale for nearly all steps, so that the curves can be watched as they change."""
        values = np.concatenate([alignment.first.vectors, alignment.second.vectors])
        self._usual = np.percentile(values, [1, 99])
        self.setXRange(1, max(2, values.shape[1]))

    def show_step(self, alignment: Alignment, step: int) -> None:
        first = alignment.first.vectors[alignment.path[step, 0]]
        second = alignment.second.vectors[alignment.path[step, 1]]
        numbers = np.arange(1, len(first) + 1)
        self.first.setData(numbers, first, antialias=True)
        self.second.setData(numbers, second, antialias=True)
        shown = np.concatenate([self._usual, first, second])
        self.setYRange(shown.min(), shown.max())


class PathFigure(Figure):
    """A figure whose cursor runs along a warping path."""

    alignment: Alignment

    def show_comparison(self, comparison: Comparison, stream: str, *, accumulated: bool = False) -> None:
        """The cursor stays if the path is the same, and else begins where the two differ most."""
        alignment = comparison.alignments[stream]
        same = self.positions and np.array_equal(alignment.path, self.alignment.path)
        self.alignment, self.positions = alignment, len(alignment.path)
        self.draw(comparison, stream, accumulated)
        edge = self.positions // 10  # the ends differ by where they were cut, which says little
        dearest = edge + int(path_costs(alignment)[edge : self.positions - edge].argmax())
        self.move_to(self.position if same else dearest)

    def draw(self, comparison: Comparison, stream: str, accumulated: bool) -> None:
        raise NotImplementedError

    def moments(self) -> tuple[float, float]:
        first, second = path_times(self.alignment)[self.position]
        return float(first), float(second)

    def cursor_point(self) -> QPointF:
        return QPointF(*self.moments())

    def at_first(self, seconds: float, _: float = 0.0) -> int:
        return nearest_step(self.alignment, first=seconds)

    def at_second(self, seconds: float, _: float = 0.0) -> int:
        return nearest_step(self.alignment, second=seconds)

    def at_point(self, first: float, second: float) -> int:
        return nearest_step(self.alignment, first, second)


def cost_levels(*alignments: Alignment, accumulated: bool) -> Range:
    """One colour scale for all of them."""
    costs = np.concatenate([(each.accumulated if accumulated else each.local).ravel() for each in alignments])
    costs = costs[np.isfinite(costs)]
    low, high = (float(costs.min()), float(costs.max())) if len(costs) else (0.0, 1.0)
    return low, high if high > low else low + 1


def distance_text(distance: float) -> str:
    return f"distance {distance:.3g}" if np.isfinite(distance) else "no path fits the step pattern"
