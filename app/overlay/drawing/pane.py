"""A small window over all others, which takes neither the focus nor a click."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QRasterWindow, QRegion

_FLAGS = (
    Qt.WindowType.ToolTip  # sway gives the focus to other kinds, even when they bypass it
    | Qt.WindowType.BypassWindowManagerHint
    | Qt.WindowType.FramelessWindowHint
    | Qt.WindowType.NoDropShadowWindowHint
    | Qt.WindowType.WindowStaysOnTopHint
    | Qt.WindowType.WindowDoesNotAcceptFocus
    | Qt.WindowType.WindowTransparentForInput
)


class Card(NamedTuple):
    """It is opaque, since X11 with no compositor has no translucency. `paint` counts from its corner."""

    place: QRect
    fill: str
    edge: str
    paint: Callable[[QPainter], object] = lambda _: None
    radius: int = 0
    edge_width: int = 1
    opacity: float = 1.0  # for fading, where there is a compositor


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
        card = self._card
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillPath(self._outline(0), QColor(card.edge))
            painter.fillPath(self._outline(card.edge_width), QColor(card.fill))
            card.paint(painter)

    def _outline(self, inset: int) -> QPainterPath:
        path, place, radius = QPainterPath(), self._card.place, max(0, self._card.radius - inset)
        inner = QRectF(inset, inset, place.width() - 2 * inset, place.height() - 2 * inset)
        path.addRoundedRect(inner, radius, radius)
        return path


def _rounded(width: int, height: int, radius: int) -> QRegion:
    """The pixels whose centres lie inside. Qt's own conversion of a curve is lopsided."""
    region = QRegion()
    for row in range(radius + 1 if radius else 0):
        inset = round(radius - math.sqrt(radius**2 - max(0, radius - row - 0.5) ** 2))
        region = region.united(QRect(inset, row, width - 2 * inset, height - 2 * row))
    return region
