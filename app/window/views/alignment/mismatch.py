"""The box around the stretch where a near miss differs from its nearest take."""

from __future__ import annotations

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from app.window.views.plots import Plot, Range
from app.window.views.theme import PINK, brush, pen

Box = tuple[Range | None, Range | None]  # across and up; None is all of that axis

NAME = "mismatch"
TINT = 0.13


class MismatchMark(pg.GraphicsWidget):
    """It draws in the plot's pixels, so that a box at the very edge keeps all four sides.

    Over a heat map it has a white rim and no tint, which would falsify the colours.
    """

    def __init__(self, plot: Plot, *, over_colours: bool = False) -> None:
        super().__init__(plot.vb)
        self.boxes: Sequence[Box] = ()
        self._view, self._over_colours = plot.vb, over_colours
        self.setFlag(self.GraphicsItemFlag.ItemStacksBehindParent, not over_colours)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self._view.sigResized.connect(lambda: self.setGeometry(self._view.rect()))

    def show_boxes(self, boxes: Sequence[Box]) -> None:
        self.boxes = boxes
        self.update()

    def show_spans(self, across: Range | None = None, up: Range | None = None) -> None:
        """One box; or none, if neither is given."""
        self.show_boxes([(across, up)] if across or up else [])

    def paint(self, painter: QPainter, *_: object) -> None:
        whole = self._view.viewRange()
        for across, up in self.boxes:
            corners = map(QPointF, across or whole[0], up or whole[1])
            area = QRectF(*map(self._view.mapFromView, corners)).normalized()
            area &= self.rect().adjusted(2, 2, -2, -2)
            if area.isEmpty():
                continue
            if self._over_colours:
                painter.setPen(pen("white", width=4))
                painter.drawRect(area)
            else:
                painter.fillRect(area, brush(PINK, TINT))
            painter.setPen(pen(PINK, width=2))
            painter.drawRect(area)


def show_key(plot: Plot, shown: bool) -> None:
    plot.remove_key(NAME)
    if shown:
        plot.add_key(PINK, "□", NAME)
