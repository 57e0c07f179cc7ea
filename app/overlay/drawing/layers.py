"""Showing the cards as one layer surface, where a Wayland compositor offers that."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import reduce

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from app.desktop.wayland_client import Client, Output
from app.overlay.drawing.card import Card, Monitor
from app.overlay.drawing.layer_surface import ANY_OUTPUT, FORMAT, NEEDED, LayerSurface, Shell

ENTERING_S = 0.1


def are_offered() -> bool:
    if os.environ.get("WAYLAND_DISPLAY"):
        with suppress(ConnectionError), Client() as client:
            return all(map(client.offers, NEEDED))
    return False


class Layers:
    """It is connected only while something shows, since nothing reads the compositor's events otherwise."""

    def __init__(self) -> None:
        self._shell: Shell | None = None
        self._outputs: list[Output] = []
        self._news: list[int] = []  # the objects that speak only when the outputs change
        self._surface: LayerSurface | None = None

    def monitors(self) -> list[Monitor]:
        shell = self._up_to_date()
        attended = _attended(shell) if len(self._outputs) > 1 else None
        self._outputs.sort(key=lambda each: each.id != attended)
        return [Monitor(QRect(*each.area), QRect(*each.area)) for each in self._outputs]

    def pointer(self) -> QRect:
        return QRect()  # Wayland tells only the surface that it would click on

    def show(self, cards: Mapping[str, Card]) -> None:
        around = reduce(QRect.united, (each.place for each in cards.values()), QRect())
        output = next((each for each in self._outputs if QRect(*each.area).contains(around.center())), None)
        if not (cards and output and (shell := self._shell)):
            self._disconnect()
            return
        whole = QRect(*output.area)
        place = (around & whole).translated(-whole.topLeft())
        image = _picture(cards.values(), whole.topLeft(), place, output.scale)
        before = surface = self._surface
        # One that moved would show its old picture in the new place for a moment.
        if not surface or surface.is_closed or (surface.output, surface.place) != (output.id, place):
            self._surface = surface = LayerSurface(shell, output.id, place)
        surface.show(image)
        if before and before is not surface:
            before.destroy()
        shell.sync()

    def _up_to_date(self) -> Shell:
        if self._shell:
            self._shell.sync()
            if not any(self._shell.watched[each] for each in self._news):
                return self._shell
        self._disconnect()
        self._shell = shell = Shell()
        self._outputs = shell.outputs()
        self._news = [shell.registry, *(each for one in self._outputs for each in (one.id, one.described_by))]
        shell.watched |= {each: {} for each in self._news}
        return shell

    def _disconnect(self) -> None:
        if self._shell:
            self._shell.close()
        self._shell = self._surface = None


def _attended(shell: Shell) -> int | None:
    """The output that the user is working on: left to choose, the compositor puts a clear dot there."""
    dot, image = LayerSurface(shell, ANY_OUTPUT, QRect(0, 0, 1, 1)), QImage(1, 1, FORMAT)
    image.fill(Qt.GlobalColor.transparent)
    dot.show(image)
    output = dot.entered(ENTERING_S)
    dot.destroy()
    return output


def _picture(cards: Collection[Card], corner: QPoint, place: QRect, scale: float) -> QImage:
    """Of a place on the output that has this corner, in that output's own pixels."""
    pixels = _in_pixels(place, scale)
    image = QImage(pixels.size(), FORMAT)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        for card in cards:
            box = _in_pixels(card.place.translated(-corner), scale).translated(-pixels.topLeft())
            painter.save()
            painter.setClipRect(box)
            painter.translate(box.topLeft())
            painter.scale(box.width() / card.place.width(), box.height() / card.place.height())
            card.draw(painter)
            painter.restore()
            if card.opacity < 1:
                painter.save()
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
                painter.fillRect(box, QColor.fromRgbF(0, 0, 0, card.opacity))
                painter.restore()
    return image


def _in_pixels(place: QRect, scale: float) -> QRect:
    """Each edge is rounded, as compositors do, so that a fractional scale blurs nothing."""
    edges = place.x(), place.y(), place.x() + place.width(), place.y() + place.height()
    left, top, right, bottom = (int(each * scale + 0.5) for each in edges)
    return QRect(left, top, right - left, bottom - top)
