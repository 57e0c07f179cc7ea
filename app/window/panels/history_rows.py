"""How an entry of the history is drawn."""

from __future__ import annotations

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPalette
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.phrases import marked, percent, verdict
from app.window.panels.word_rows import Index
from app.window.parts import font
from app.window.session.history import Entry, History

PADDING = 5


def _lines(entry: Entry) -> list[tuple[QFont, float, str, str]]:
    """Each line's font and opacity, and its text on the left and on the right."""
    result, accepted, small = entry.result, entry.result.word is not None, font(0.9)
    confidence = percent(result.confidence) if result.nearest else ""
    lines = [(font(bold=accepted), 1.0 if accepted else 0.75, verdict(result), confidence)]
    lines.append((small, 0.7, f"{entry.time:%H:%M:%S}  {result.reason or entry.file}", ""))
    if entry.outcome:
        lines.append((small, 1.0, marked(entry.outcome), ""))
    return lines


class EntryDelegate(QStyledItemDelegate):
    def __init__(self, view: QWidget, history: History) -> None:
        super().__init__(view)
        self._history = history

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        count = sum(3 if entry.outcome else 2 for entry in self._entry(index))
        return QSize(0, count * option.fontMetrics.height() + 2 * PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        option.widget.style().drawControl(
            QStyle.ControlElement.CE_ItemViewItem, option, painter, option.widget
        )
        selected, height = option.state & QStyle.StateFlag.State_Selected, option.fontMetrics.height()
        area = QRect(option.rect.adjusted(PADDING + 1, PADDING, -PADDING - 1, 0))
        area.setHeight(height)
        painter.save()
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.setPen(
            option.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text)
        )
        for face, opacity, left, right in (line for entry in self._entry(index) for line in _lines(entry)):
            metrics = QFontMetrics(face)
            room = area.width() - metrics.horizontalAdvance(right + " ")
            painter.setFont(face)
            painter.setOpacity(1.0 if selected else opacity)
            painter.drawText(
                area, Qt.AlignmentFlag.AlignLeft, metrics.elidedText(left, Qt.TextElideMode.ElideRight, room)
            )
            painter.drawText(area, Qt.AlignmentFlag.AlignRight, right)
            area.translate(0, height)
        painter.restore()

    def _entry(self, index: Index) -> list[Entry]:
        """The row's entry, or none while the list is catching up with the history."""
        return self._history.entries[index.row() : index.row() + 1]
