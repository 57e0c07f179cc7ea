"""What is drawn, and what a way of showing it must do."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from PySide6.QtCore import QRect, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath


class Card(NamedTuple):
    """It is opaque, since X11 with no compositor has no translucency. `paint` counts from its corner."""

    place: QRect
    fill: str
    edge: str
    paint: Callable[[QPainter], object] = lambda _: None
    radius: int = 0
    edge_width: int = 1
    opacity: float = 1.0  # for fading, where there is a compositor

    def draw(self, painter: QPainter) -> None:
        """With its corner at the painter's origin."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(self._outline(0), QColor(self.edge))
        painter.fillPath(self._outline(self.edge_width), QColor(self.fill))
        self.paint(painter)

    def _outline(self, inset: int) -> QPainterPath:
        path, radius = QPainterPath(), max(0, self.radius - inset)
        inner = QRectF(inset, inset, self.place.width() - 2 * inset, self.place.height() - 2 * inset)
        path.addRoundedRect(inner, radius, radius)
        return path


class Monitor(NamedTuple):
    whole: QRect
    room: QRect  # less its panels, where they are known
    zoom: float = 1.0  # that the cards must bring themselves


class Canvas(Protocol):
    def monitors(self) -> list[Monitor]:
        """The one that the user is working on comes first."""

    def pointer(self) -> QRect:
        """Empty if it is not known."""

    def show(self, cards: Mapping[str, Card]) -> None:
        """From the bottom up, on one monitor, in place of all that was shown."""
