"""How an entry of the history is drawn, and read out."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPalette
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.phrases import marked, percent, sentence, verdict
from app.window.parts import Index, font
from app.window.session.history import Entry
from app.window.views.theme import GREEN, ORANGE, brush

PADDING = 5
INDENT = 14  # of a chain's parts, which hang from a line under it


def description(entry: Entry) -> str:
    """All that a row says, unabridged."""
    result = entry.result
    lines = [f"{verdict(result)}, {percent(result.confidence)}"]
    if entry.parts:
        lines[0] = f"Chain of {len(entry.parts)}: {lines[0]}"
    if result.chain and result.place is not None:
        lines[0] = f"Part {result.place + 1} of {len(result.chain.parts)}: {lines[0]}"
    lines.append(f"{entry.time:%H:%M:%S} {entry.file}".strip())
    lines += [sentence(result.reason)] if result.reason else []
    lines += [marked(entry.outcome)] if entry.outcome else []
    return "\n".join(lines)


def _lines(entry: Entry) -> list[tuple[QFont, float, str, str]]:
    """Each line's font and opacity, and its text on the left and on the right."""
    result, accepted, small = entry.result, entry.result.word is not None, font(0.9)
    confidence, opacity = percent(result.confidence) if result.nearest else "", 1.0 if accepted else 0.75
    if result.place is not None:
        lines = [(font(), 1.0, f"{result.place + 1}. {verdict(result)}", confidence)]
        lines += [(small, 0.7, result.reason, "")] if result.reason else []
    elif result.chain and not accepted:
        lines = [(font(), opacity, verdict(result), "")]
        failure = f"part {result.chain.weakest + 1} not understood"
        lines.append((small, 0.7, f"{entry.time:%H:%M:%S}  {failure}", ""))
    else:
        lines = [(font(bold=accepted), opacity, verdict(result), confidence)]
        remark = f"chain of {len(entry.parts)}" if entry.parts else result.reason or entry.file
        lines.append((small, 0.7, f"{entry.time:%H:%M:%S}  {remark}", ""))
    if entry.outcome:
        lines.append((small, 1.0, marked(entry.outcome), ""))
    return lines


def _padding(entry: Entry) -> int:
    return PADDING if entry.result.place is None else 2


class EntryDelegate(QStyledItemDelegate):
    """`entry_at(row)` is None while the list is catching up with the history."""

    def __init__(self, view: QWidget, entry_at: Callable[[int], Entry | None]) -> None:
        super().__init__(view)
        self._entry_at = entry_at

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if (entry := self._entry_at(index.row())) is None:
            return QSize()
        chain = entry.result.chain
        gap = PADDING if chain and entry.result.place == len(chain.parts) - 1 else 0
        return QSize(0, len(_lines(entry)) * option.fontMetrics.height() + 2 * _padding(entry) + gap)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if (entry := self._entry_at(index.row())) is None:
            return
        option.widget.style().drawControl(
            QStyle.ControlElement.CE_ItemViewItem, option, painter, option.widget
        )
        selected, height = option.state & QStyle.StateFlag.State_Selected, option.fontMetrics.height()
        area = QRect(option.rect.adjusted(PADDING + 1, _padding(entry), -PADDING - 1, 0))
        area.setHeight(height)
        if entry.result.place is not None:
            line = QRect(area.left() + 2, option.rect.top(), 3, option.rect.height())
            painter.fillRect(line, brush(GREEN if entry.result.word else ORANGE))
            area.setLeft(area.left() + INDENT)
        painter.save()
        painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        painter.setPen(
            option.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text)
        )
        for face, opacity, left, right in _lines(entry):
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
