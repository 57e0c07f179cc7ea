"""From a scene to its cards, for as long as each lasts."""

from __future__ import annotations

import math
import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.overlay.drawing.card import Canvas, Card, Monitor
from app.overlay.drawing.grid import grid_cards, placed
from app.overlay.drawing.help_page import help_card
from app.overlay.drawing.look import Lettering, Look, colours_of
from app.overlay.drawing.status import status_cards
from app.overlay.scene import Scene

FADE_S, FRAME_S = 0.2, 0.03
REDRAW_S = 2.0  # a window may have opened over what stays, or the user gone to another monitor


class Stage(QObject):
    arrived = Signal(object)  # a Scene, from any thread

    def __init__(self, canvas: Canvas, zoom: float) -> None:
        super().__init__()
        self._canvas, self._zoom, self._scene = canvas, zoom, Scene()
        self._monitors: list[Monitor] = []
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._draw)
        self.arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        Lettering(14).width("1")  # fonts are slow to load

    def _take(self, scene: Scene) -> None:
        self._scene, self._monitors = scene, []
        self._timer.start(0)  # of several that have waited, only the last is drawn

    def _draw(self) -> None:
        now, scene = time.time(), self._scene
        timed = {"heard": scene.heard, "help": scene.help}
        left_s = {name: each.until - now for name, each in timed.items() if each and each.until > now}
        scene = scene._replace(
            heard=scene.heard if "heard" in left_s else None, help=scene.help if "help" in left_s else None
        )
        if scene.is_empty:
            self._canvas.show({})
            return
        until_fading_s = min(left_s.values(), default=math.inf) - FADE_S
        if until_fading_s > 0 or not self._monitors:  # asking is too slow for each frame of a fade
            self._monitors = self._canvas.monitors()
        cards = self._cards(scene) if self._monitors else {}
        for name in cards.keys() & left_s.keys():
            cards[name] = cards[name]._replace(opacity=min(1.0, left_s[name] / FADE_S))
        self._canvas.show(cards)
        self._timer.start(round(1000 * min(max(FRAME_S, until_fading_s), REDRAW_S)))

    def _cards(self, scene: Scene) -> dict[str, Card]:
        """From the bottom up. They go to the grid's monitor, or else to the user's."""
        cards: dict[str, Card] = {}
        monitor, keep_clear = self._monitors[0], self._canvas.pointer()
        if scene.grid:
            whole, area = placed(scene.grid, [each.whole for each in self._monitors])
            if under := [each for each in self._monitors if each.whole.contains(whole.center())]:
                monitor, pieces = under[0], grid_cards(whole, area, self._look(under[0]))
                cards = {f"grid {index}": each for index, each in enumerate(pieces)}
                if area.toRect() != whole:
                    keep_clear = area.toAlignedRect().united(pieces[-1].place)
        look = self._look(monitor)
        if scene.help:
            cards["help"] = help_card(scene.help, monitor.room, look)
        return cards | status_cards(scene, monitor.room, look, keep_clear)

    def _look(self, monitor: Monitor) -> Look:
        return Look(colours_of(self._scene.theme), max(self._zoom, monitor.zoom))
