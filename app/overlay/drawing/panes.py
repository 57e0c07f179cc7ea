"""Showing each card as a small window over all others, which takes neither the focus nor a click."""

from __future__ import annotations

import math
from collections.abc import Mapping

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QCursor, QGuiApplication, QPainter, QPaintEvent, QRasterWindow, QRegion

from app.overlay.drawing.card import Card, Monitor

USUAL_DPI = 96
_FLAGS = (
    Qt.WindowType.ToolTip
    | Qt.WindowType.BypassWindowManagerHint
    | Qt.WindowType.FramelessWindowHint
    | Qt.WindowType.NoDropShadowWindowHint
    | Qt.WindowType.WindowStaysOnTopHint
    | Qt.WindowType.WindowDoesNotAcceptFocus
    | Qt.WindowType.WindowTransparentForInput
)


class Panes:
    def __init__(self) -> None:
        self._panes: dict[str, Pane] = {}

    def monitors(self) -> list[Monitor]:
        first = QGuiApplication.screenAt(QCursor.pos()) or QGuiApplication.primaryScreen()
        return [
            Monitor(each.geometry(), each.availableGeometry(), each.logicalDotsPerInch() / USUAL_DPI)
            for each in sorted(QGuiApplication.screens(), key=lambda each: each != first)
        ]

    def pointer(self) -> QRect:
        return QRect(QCursor.pos(), QSize(1, 1))

    def show(self, cards: Mapping[str, Card]) -> None:
        for name in self._panes.keys() - cards.keys():
            self._panes[name].hide()
        for name, card in cards.items():
            if name not in self._panes:
                self._panes[name] = Pane(card)
            self._panes[name].show_card(card)


class Pane(QRasterWindow):
    def __init__(self, card: Card) -> None:
        super().__init__()
        self._card = card
        self.setFlags(_FLAGS)
        self.setTitle("Wordwarp overlay")
        surface = self.format()
        surface.setAlphaBufferSize(8)  # Xwayland shows what a mask cuts off as black
        self.setFormat(surface)

    def show_card(self, card: Card) -> None:
        self._card = card
        self.setGeometry(card.place)
        self.setMask(_rounded(card.place.width(), card.place.height(), card.radius))
        self.setOpacity(card.opacity)
        self.setVisible(True)
        self.raise_()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._card.draw(painter)


def _rounded(width: int, height: int, radius: int) -> QRegion:
    """The pixels whose centres lie inside. Qt's own conversion of a curve is lopsided."""
    region = QRegion()
    for row in range(radius + 1 if radius else 0):
        inset = round(radius - math.sqrt(radius**2 - max(0, radius - row - 0.5) ** 2))
        region = region.united(QRect(inset, row, width - 2 * inset, height - 2 * row))
    return region
