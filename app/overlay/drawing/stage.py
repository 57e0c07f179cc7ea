"""From a scene to the panes that show it."""

from __future__ import annotations

import math
import time

from PySide6.QtCore import QObject, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QCursor, QGuiApplication, QScreen

from app.overlay.drawing.grid import grid_cards, placed
from app.overlay.drawing.help_page import help_card
from app.overlay.drawing.look import Look, colours_of
from app.overlay.drawing.pane import Card, Pane
from app.overlay.drawing.status import status_cards
from app.overlay.scene import Scene

FADE_S, FRAME_S = 0.2, 0.03
RAISE_S = 2.0  # a window that has opened since may lie over what stays
USUAL_DPI = 96


class Stage(QObject):
    arrived = Signal(object)  # a Scene, from any thread

    def __init__(self, zoom: float) -> None:
        super().__init__()
        self._zoom, self._scene = zoom, Scene()
        self._panes: dict[str, Pane] = {}
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._draw)
        self.arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self._look(QGuiApplication.primaryScreen()).lettering(14).width("1")  # fonts are slow to load

    def _take(self, scene: Scene) -> None:
        self._scene = scene
        self._timer.start(0)  # of several that have waited, only the last is drawn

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
        if cards:
            waits_s = [RAISE_S, *(max(FRAME_S, each - FADE_S) for each in left_s.values())]
            self._timer.start(round(1000 * min(waits_s)))

    def _cards(self, scene: Scene) -> dict[str, Card]:
        """From the bottom up. They go to the grid's screen, or else to the pointer's."""
        cards: dict[str, Card] = {}
        screen = QGuiApplication.screenAt(QCursor.pos()) or QGuiApplication.primaryScreen()
        keep_clear: QRect | None = None
        if scene.grid:
            whole, area = placed(scene.grid, [each.geometry() for each in QGuiApplication.screens()])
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
