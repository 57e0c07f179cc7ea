"""The parts that every plot is made of."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import TypeVar

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication, QSizePolicy

from app.window.views.theme import brush, colour_map, pen
from recognizer.arrays import Floats

Item = TypeVar("Item", bound=pg.GraphicsWidget)
Range = tuple[float, float]

LONGEST_AXIS_NAME = 260  # pixels
AXIS_WIDTH = 46  # the same for every plot, so that plots in a column share their time axis


def peaks(samples: Floats, rate: float, start: float = 0.0, columns: int = 1000) -> tuple[Floats, Floats]:
    """Times and values that draw like `samples` from far fewer points: each column's extremes."""
    size = -(-len(samples) // columns)
    if size <= 2:
        return start + np.arange(len(samples)) / rate, samples
    firsts = np.arange(0, len(samples), size)
    extremes = np.column_stack([np.minimum.reduceat(samples, firsts), np.maximum.reduceat(samples, firsts)])
    return start + np.repeat(firsts, 2) / rate, extremes.ravel()


def small_font() -> QFont:
    font = QApplication.font()
    font.setPointSizeF(max(7.0, font.pointSizeF() * 0.88))
    return font


class HeatMap(pg.ImageItem):
    """A matrix drawn in a plot's own units."""

    def __init__(self, colours: str) -> None:
        super().__init__(axisOrder="col-major")
        self.setColorMap(colour_map(colours))

    def show_values(self, values: Floats, x: Range, y: Range, levels: Range | None = None) -> None:
        """Stretch `values[x, y]` over the two ranges. Cells that are not finite stay blank."""
        finite = np.isfinite(values)
        if not finite.any():
            self.clear()
            return
        low, high = levels or (float(values[finite].min()), float(values[finite].max()))
        image = values if finite.all() else np.where(finite, values, np.nan)
        self.setImage(image, levels=(low, high if high > low else low + 1))
        self.setRect(QRectF(x[0], y[0], x[1] - x[0], y[1] - y[0]))


class Plot(pg.PlotItem):
    """A plot with no menu and no zoom. `x` and `y` name the axes and their units; None hides an axis."""

    def __init__(self, title: str = "", x: str | None = "Time (s)", y: str | None = "") -> None:
        super().__init__(enableMenu=False)
        self.titleLabel.item.document().setDocumentMargin(1)
        self.titleLabel.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hideButtons()
        self.setMouseEnabled(x=False, y=False)
        self.title = title
        self._key: list[tuple[str, str, str]] = []
        self._markup = ""
        self._ink = QColor("black")
        for side, name in (("bottom", x), ("left", y), ("top", None), ("right", None)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(tickFont=small_font(), tickLength=4, maxTickLevel=0)
            axis.setTickDensity(1.3)
            axis.label.setFont(small_font())
            axis.label.document().setDocumentMargin(3)
            self.showAxis(side, name is not None)
            self.name_axis(side, name or "")
        if y is not None:
            self.getAxis("left").setWidth(AXIS_WIDTH)
        self.restyle(QApplication.palette())
        self.vb.sigResized.connect(self._fit_title)

    def set_title(self, text: str) -> None:
        """Show plain text above the plot, followed by the key to its named curves."""
        self.title = text
        self._fit_title()

    def name_axis(self, side: str, text: str) -> None:
        metrics = QFontMetrics(small_font())
        text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, LONGEST_AXIS_NAME)
        self.getAxis(side).setLabel(html.escape(text), color=self._ink.name())
        self.getAxis(side).resizeEvent()  # centres the new name
        if side in ("bottom", "top"):
            self.getAxis(side).setHeight(metrics.height() * (2 if text else 1) + 8)

    def add_key(self, colour: str, symbol: str, name: str) -> None:
        self._key.append((colour, symbol, name))
        self._fit_title()

    def add_line_key(self, colour: str, name: str, *, dashed: bool) -> None:
        self.add_key(colour, "- -" if dashed else "—", name)

    def remove_key(self, name: str) -> None:
        self._key = [each for each in self._key if each[2] != name]
        self._fit_title()

    def curve(self, colour: str, *, dashed: bool = False, name: str = "") -> pg.PlotCurveItem:
        item = pg.PlotCurveItem(pen=pen(colour, dashed=dashed), connect="finite")
        self.addItem(item)
        if name:
            self.add_line_key(colour, name, dashed=dashed)
        return item

    def dots(self, colour: str, *, size: int = 4, name: str = "") -> pg.ScatterPlotItem:
        item = pg.ScatterPlotItem(pen=None, brush=brush(colour), size=size)
        self.addItem(item)
        if name:
            self.add_key(colour, "•", name)
        return item

    def heat_map(self, colours: str = "magma") -> HeatMap:
        item = HeatMap(colours)
        self.addItem(item)
        return item

    def rule(self, colour: str, *, horizontal: bool = False) -> pg.InfiniteLine:
        """A line across the plot, such as a cursor."""
        item = pg.InfiniteLine(angle=0 if horizontal else 90, pen=pen(colour))
        item.setZValue(10)
        self.addItem(item, ignoreBounds=True)
        return item

    def frame(self, x: Range, y: Range | None = None) -> None:
        """Show exactly these ranges, and let no zoom or drag leave them."""
        self.setLimits(xMin=x[0], xMax=x[1], minXRange=(x[1] - x[0]) / 1000)
        if y is not None:
            self.setLimits(yMin=y[0], yMax=y[1], minYRange=(y[1] - y[0]) / 1000)
        self.setRange(xRange=x, yRange=y, padding=0)

    def restyle(self, palette: QPalette) -> None:
        self._ink = palette.text().color()
        for side in ("bottom", "left", "right", "top"):
            axis = self.getAxis(side)
            axis.setPen(brush(self._ink, 0.4).color())
            axis.setTextPen(self._ink)
        self._fit_title()

    def _fit_title(self) -> None:
        font = small_font()
        key_width = QFontMetrics(font).horizontalAdvance("".join(f"   {s} {n}" for _, s, n in self._key))
        font.setBold(True)
        metrics = QFontMetrics(font)
        room = max(100, int(self.vb.width()) - key_width)
        title = metrics.elidedText(self.title, Qt.TextElideMode.ElideMiddle, room)
        parts = [f"<b>{html.escape(title)}</b>"] if title else []
        parts += [f"<b style='color: {c}'>{s}</b> {html.escape(n)}" for c, s, n in self._key]
        markup = f"<span style='color: {self._ink.name()}'>{' &nbsp; '.join(parts)}</span>" if parts else ""
        if markup == self._markup:
            return
        self._markup = markup
        self.setTitle(markup or None, size=f"{font.pointSizeF()}pt", justify="left")
        if markup:
            self.titleLabel.setMinimumWidth(1)  # or a long title would push the plot out of its window
            self.titleLabel.setMaximumHeight(metrics.height() + 4)
            self.layout.setRowFixedHeight(0, metrics.height() + 4)


class Canvas(pg.GraphicsLayoutWidget):
    """A grid of plots that follows the system's light or dark theme."""

    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.ci.setContentsMargins(4, 4, 10, 2)
        self.ci.setSpacing(4)
        self._restyle()

    def place(self, item: Item, row: int, col: int, rowspan: int = 1, colspan: int = 1) -> Item:
        self.ci.addItem(item, row, col, rowspan, colspan)
        return item

    def column(self, *plots: Plot, shares: Sequence[int] = ()) -> pg.GraphicsLayout:
        """Plots one above another, to be placed as one item."""
        layout = pg.GraphicsLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for row, plot in enumerate(plots):
            layout.addItem(plot, row, 0)
            layout.layout.setRowStretchFactor(row, shares[row] if shares else 1)
        return layout

    def share(self, *, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> None:
        """Divide the room in these proportions."""
        for index, share in enumerate(rows):
            self.ci.layout.setRowPreferredHeight(index, 0)
            self.ci.layout.setRowStretchFactor(index, share)
        for index, share in enumerate(columns):
            self.ci.layout.setColumnPreferredWidth(index, 0)
            self.ci.layout.setColumnStretchFactor(index, share)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        # The first such event comes from pyqtgraph's constructor, before there is a grid.
        if event.type() == QEvent.Type.PaletteChange and "ci" in vars(self):
            self._restyle()

    def _restyle(self) -> None:
        palette = QApplication.palette()
        self.setBackground(palette.base().color())
        for item in self.scene().items():
            if isinstance(item, Plot):
                item.restyle(palette)
