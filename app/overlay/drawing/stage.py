"""From a scene to the panes that show it."""

from __future__ import annotations

import math
import time

from PySide6.QtCore import QObject, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCursor, QGuiApplication, QScreen

from app.overlay.drawing.grid import grid_cards, placed
from app.overlay.drawing.help_page import help_card
from app.overlay.drawing.look import Look, colours_of
from app.overlay.drawing.pane import Card, Pane
from app.overlay.drawing.status import status_cards
from app.overlay.scene import Cells, Scene

FADE_S, FRAME_S = 0.2, 0.03
GLANCE_MS = 100  # between looks at the pointer, while something shows
RAISE_S = 2.0  # a window that has opened since may lie over what stays
STATUS = ("heard", "paused", "mode", "held")
USUAL_DPI = 96


class Stage(QObject):
    arrived = Signal(object)  # a Scene, from any thread

    def __init__(self, zoom: float) -> None:
        super().__init__()
        self._zoom, self._scene = zoom, Scene()
        self._panes: dict[str, Pane] = {}
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._draw)
        self._pointer = self._reported = QCursor.pos()
        self._glances = QTimer(self, interval=GLANCE_MS)
        self._glances.timeout.connect(self._make_way)
        self.arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self._look(QGuiApplication.primaryScreen()).lettering(14).width("1")  # fonts are slow to load

    def _take(self, scene: Scene) -> None:
        self._find_pointer()
        if scene.grid and scene.grid != self._scene.grid:
            self._pointer = _placed(scene.grid)[1].center().toPoint()
        self._scene = scene
        self._timer.start(0)  # of several that have waited, only the last is drawn

    def _find_pointer(self) -> bool:
        """Whether it has moved. Xwayland sees it only over its own windows, so the grid may know better."""
        before, self._reported = self._reported, QCursor.pos()
        if self._reported != before:
            self._pointer = self._reported
        return self._reported != before

    def _make_way(self) -> None:
        status = [pane for name, pane in self._panes.items() if name in STATUS and pane.isVisible()]
        if self._find_pointer() and any(each.geometry().contains(self._pointer) for each in status):
            for pane in status:
                pane.hide()  # sway goes on sending clicks to a window that only moves away
            self._timer.start(GLANCE_MS)

    def _draw(self) -> None:
        now, scene = time.time(), self._scene
        timed = {"heard": scene.heard, "help": scene.help}
        left_s = {name: each.until - now for name, each in timed.items() if each and each.until > now}
        scene = scene._replace(
            heard=scene.heard if "heard" in left_s else None, help=scene.help if "help" in left_s else None
        )
        cards = self._cards(scene)
        for name in self._panes.keys() - cards.keys():
            self._panes[name].hide()
        for name, card in cards.items():
            if name not in self._panes:
                self._panes[name] = Pane(card)
            self._panes[name].show_card(card._replace(opacity=min(1.0, left_s.get(name, math.inf) / FADE_S)))
        self._glances.start() if cards else self._glances.stop()
        if cards:
            waits_s = [RAISE_S, *(max(FRAME_S, each - FADE_S) for each in left_s.values())]
            self._timer.start(round(1000 * min(waits_s)))

    def _cards(self, scene: Scene) -> dict[str, Card]:
        """From the bottom up. They go to the grid's screen, or else to the pointer's."""
        cards: dict[str, Card] = {}
        screen = QGuiApplication.screenAt(self._pointer) or QGuiApplication.primaryScreen()
        keep_clear = QRect(self._pointer, QSize(1, 1))
        if scene.grid:
            whole, area = _placed(scene.grid)
            screen = QGuiApplication.screenAt(whole.center()) or screen
            pieces = grid_cards(whole, area, self._look(screen))
            cards = {f"grid {index}": each for index, each in enumerate(pieces)}
            if area.toRect() != whole:
                keep_clear = area.toAlignedRect().united(pieces[-1].place)
        look, room = self._look(screen), screen.availableGeometry()
        if scene.help:
            cards["help"] = help_card(scene.help, room, look)
        return cards | status_cards(scene, room, look, keep_clear)

    def _look(self, screen: QScreen) -> Look:
        return Look(colours_of(self._scene.theme), max(self._zoom, screen.logicalDotsPerInch() / USUAL_DPI))


def _placed(cells: Cells) -> tuple[QRect, QRectF]:
    return placed(cells, [each.geometry() for each in QGuiApplication.screens()])
