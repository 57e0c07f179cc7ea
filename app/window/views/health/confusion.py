"""The confusion matrix. Only the cells that hold something are drawn, so thousands of words are no burden."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import QApplication

from app.window.views.figure import Figure
from app.window.views.plots import Plot, small_font
from app.window.views.theme import BLUE, RED, brush, pen
from recognizer.review.evaluation import Evaluation

SMALLEST_CELL = 4  # pixels; one mistake among a thousand words must still show
NAME_WIDTH = 100


class Cell(NamedTuple):
    row: int  # the word said
    column: int  # the word that was nearest
    takes: int
    share: float  # of the row


class Cells(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.cells: list[Cell] = []
        self.size = 0
        self.marked: Cell | None = None

    def show_cells(self, cells: list[Cell], size: int) -> None:
        self.prepareGeometryChange()
        self.cells, self.size, self.marked = cells, size, None
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(-0.5, -0.5, self.size, self.size)

    def paint(self, painter: QPainter, *_: object) -> None:
        to_pixels, visible = painter.transform(), self.viewRect().adjusted(-1, -1, 1, 1)
        painter.resetTransform()
        painter.setFont(small_font())
        ink, line = QApplication.palette().text().color(), QFontMetrics(small_font()).height()

        def area(cell: Cell) -> QRectF:
            box = to_pixels.mapRect(QRectF(cell.column - 0.5, cell.row - 0.5, 1, 1))
            grow = max(0.0, (1 if cell.row == cell.column else SMALLEST_CELL) - box.height()) / 2
            return box.adjusted(-grow, -grow, grow, grow)

        painter.setPen(ink)
        for cell in reversed(self.cells):  # mistakes last, on top
            if visible.contains(cell.column, cell.row):
                box, colour = area(cell), BLUE if cell.row == cell.column else RED
                roomy = box.height() >= line - 2
                painter.fillRect(box, brush(colour, 0.3 + 0.35 * cell.share if roomy else 1))
                if roomy:
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(cell.takes))
        if self.marked:
            painter.setPen(pen(ink, width=2))
            painter.drawRect(area(self.marked))


class ConfusionFigure(Figure):
    """The cursor visits the mistakes first, commonest first, and then the diagonal."""

    def __init__(self) -> None:
        super().__init__("Confusion matrix")
        self.plot = self.zoomed = self.place(Plot("Takes", x="Nearest word, by number", y="Word said"), 0, 0)
        self.plot.invertY()
        self.plot.setMouseEnabled(x=True, y=True)
        self.plot.add_key(BLUE, "■", "right")
        self.plot.add_key(RED, "■", "confused")
        self.grid = Cells()
        self.plot.addItem(self.grid)
        self.words: list[str] = []
        self.plot.sigRangeChanged.connect(self._label_axes)
        self.plot.vb.sigResized.connect(self._label_axes)
        self.point_with(self.plot, self._cell_at)

    @property
    def marked(self) -> tuple[str, str, int] | None:
        """The word said, the word nearest and the count, in the cell under the cursor."""
        cell = self.grid.marked
        return (self.words[cell.row], self.words[cell.column], cell.takes) if cell else None

    def show_evaluation(self, evaluation: Evaluation, *, confused_only: bool) -> None:
        counts = {
            (said, nearest): n for (said, nearest), n in evaluation.matrix().items() if nearest is not None
        }
        said_counts = Counter(trial.said for trial in evaluation.known)
        confused = [
            word for said, nearest, _ in evaluation.confusions() if nearest for word in (said, nearest)
        ]
        everyone = [said for said, _ in counts] + [nearest for _, nearest in counts]
        self.words = list(dict.fromkeys(confused if confused_only and confused else everyone))
        number = {word: index for index, word in enumerate(self.words)}
        cells = [
            Cell(number[said], number[nearest], count, count / said_counts[said])
            for (said, nearest), count in counts.items()
            if said in number and nearest in number
        ]
        cells.sort(key=lambda cell: (0, -cell.takes) if cell.row != cell.column else (1, cell.row))
        self.grid.show_cells(cells, len(self.words))
        self.positions, self.position = len(cells), -1
        metrics = QFontMetrics(small_font())
        name = min(NAME_WIDTH, metrics.horizontalAdvance(max(self.words, key=len, default="")) + 8)
        self.plot.getAxis("left").setWidth(name + metrics.horizontalAdvance(f"  {len(self.words)}") + 30)
        whole = (-0.5, max(1, len(self.words)) - 0.5)
        self.plot.frame(whole, whole)
        self.plot.setLimits(minXRange=min(4, whole[1] + 0.5), minYRange=min(4, whole[1] + 0.5))
        self._label_axes()

    def draw_cursor(self) -> None:
        self.grid.marked = self.grid.cells[self.position]
        self.grid.update()

    def cursor_point(self) -> QPointF | None:
        cell = self.grid.marked
        return QPointF(cell.column, cell.row) if cell else None

    def _cell_at(self, x: float, y: float) -> int | None:
        reach = max(0.5, SMALLEST_CELL * self.plot.vb.viewPixelSize()[1])
        near = (abs(cell.column - x) <= reach and abs(cell.row - y) <= reach for cell in self.grid.cells)
        return next((index for index, hit in enumerate(near) if hit), None)

    def _label_axes(self) -> None:
        """Name as many of the visible rows as there is room for."""
        metrics = QFontMetrics(small_font())
        across, down = self.plot.viewRange()
        rows = self._spaced(down, self.plot.vb.height() / (metrics.height() - 1))
        columns = self._spaced(
            across, self.plot.vb.width() / metrics.horizontalAdvance(f"{len(self.words)}  ")
        )
        names = (metrics.elidedText(self.words[row], Qt.TextElideMode.ElideRight, NAME_WIDTH) for row in rows)
        # The marks keep a right-to-left name from changing places with its number.
        labels = [(row, f"\u200e{name}\u200e  {row + 1}") for row, name in zip(rows, names, strict=True)]
        self.plot.getAxis("left").setTicks([labels])
        self.plot.getAxis("bottom").setTicks([[(column, str(column + 1)) for column in columns]])

    def _spaced(self, span: list[float], room: float) -> range:
        first, last = max(0, round(span[0] + 0.49)), min(len(self.words), int(span[1]) + 1)
        return range(first, last, max(1, -(-(last - first) // max(1, int(room)))))
