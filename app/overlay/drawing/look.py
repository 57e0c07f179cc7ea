"""Colours, sizes and lettering."""

from __future__ import annotations

from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QGuiApplication, QPainter

AMBER, BLACK = "#ffd23f", "#000000"  # together they stand out from any background
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


class Colours(NamedTuple):
    paper: str
    edge: str
    rule: str
    ink: str
    faint: str
    good: str
    bad: str


LIGHT = Colours("#fcfcfd", "#8e9096", "#dddee2", "#1b1c1f", "#585b63", "#1a7f4f", "#c9353a")
DARK = Colours("#26272b", "#74767d", "#414248", "#f4f4f6", "#b7b9c0", "#4ccb8d", "#ff8085")


def colours_of(theme: str) -> Colours:
    if theme in ("light", "dark"):
        return DARK if theme == "dark" else LIGHT
    is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if is_dark or QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


class Lettering:
    """Plain text in one size."""

    def __init__(self, pixels: int, *, bold: bool = False) -> None:
        self._font = QFont(QGuiApplication.font())
        self._font.setPixelSize(pixels)
        self._font.setBold(bold)
        self._metrics = QFontMetrics(self._font)

    def width(self, text: str) -> int:
        return self._metrics.horizontalAdvance(text) + 2  # rounding must not cost it its last letter

    def height(self, text: str, width: int) -> int:
        """As a `paragraph`."""
        return self._metrics.boundingRect(QRect(0, 0, width, 0), self._wrapping(text, width), text).height()

    def line(self, painter: QPainter, box: QRect, text: str, ink: str, align: int = LEFT) -> None:
        """Cut short if need be. Tall scripts may reach above and below the box."""
        text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width())
        self._draw(painter, box, align | Qt.TextFlag.TextSingleLine, text, ink)

    def paragraph(self, painter: QPainter, box: QRect, text: str, ink: str) -> None:
        self._draw(painter, box, self._wrapping(text, box.width()), text, ink)

    def _wrapping(self, text: str, width: int) -> int:
        words_fit = all(self.width(word) <= width for word in text.split())
        return LEFT | (Qt.TextFlag.TextWordWrap if words_fit else Qt.TextFlag.TextWrapAnywhere)

    def _draw(self, painter: QPainter, box: QRect, flags: int, text: str, ink: str) -> None:
        painter.setFont(self._font)
        painter.setPen(QColor(ink))
        painter.drawText(box, flags | Qt.TextFlag.TextDontClip, text)


class Look(NamedTuple):
    colours: Colours
    scale: float

    def px(self, length: float) -> int:
        """What is this long at 96 dots to the inch."""
        return round(length * self.scale)

    def lettering(self, size: float, *, bold: bool = False) -> Lettering:
        return Lettering(self.px(size), bold=bold)
