"""Small controls that more than one view has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QButtonGroup, QFileDialog, QMenu, QPushButton, QToolButton, QWidget

from app.window.views.layout import row
from app.window.views.theme import BLUE
from app.window.views.view import View
from recognizer.audio.utterance import Utterance

PLAY, STOP = "▶", "■"
PLAYED_MARGIN_S = 0.03


class Switch(QWidget):
    """A few buttons of which one is down."""

    switched = Signal(int)

    def __init__(self, accessible_name: str, labels: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.buttons = [QPushButton(label) for label in labels]
        self._group = QButtonGroup(self)
        for index, button in enumerate(self.buttons):
            button.setCheckable(True)
            self._group.addButton(button, index)
        self._group.idToggled.connect(self._toggled)
        self.buttons[0].setChecked(True)
        layout = row(*self.buttons)
        layout.setSpacing(0)
        self.setLayout(layout)

    @property
    def index(self) -> int:
        return self._group.checkedId()

    def _toggled(self, index: int, checked: bool) -> None:
        colours = QPalette()  # sets nothing, so the theme's colours come back
        if checked:  # in a dark theme, a button that is merely down looks like its neighbours
            colours.setColor(QPalette.ColorRole.Button, QColor(BLUE))
            colours.setColor(QPalette.ColorRole.ButtonText, QColor("white"))
        self.buttons[index].setPalette(colours)
        if checked:
            self.switched.emit(index)


class PlayButton(QToolButton):
    """Plays one utterance's speech, and reports the moment reached in seconds within its audio."""

    reached = Signal(float)

    def __init__(self, accessible_name: str, playback: Playback, caption: str = "") -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.setToolTip(accessible_name)
        self.utterance: Utterance | None = None
        self._caption = caption
        self.show_playing(False)
        self.setEnabled(False)
        self.clicked.connect(lambda: playback.toggle(self))

    def offer(self, utterance: Utterance | None) -> None:
        self.utterance = utterance
        self.setEnabled(utterance is not None)

    def show_playing(self, playing: bool) -> None:
        self.setText(f"{STOP if playing else PLAY} {self._caption}".strip())


class Playback(QObject):
    """Which of a view's play buttons is sounding. The window does the playing."""

    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._play, self._stop = view.play_requested, view.stop_requested
        self._button: PlayButton | None = None
        self._start = 0.0

    def toggle(self, button: PlayButton) -> None:
        again = button is self._button
        self.follow(None)
        if again:
            self._stop.emit()
        elif utterance := button.utterance:
            self._button, self._start = button, max(0.0, utterance.start - PLAYED_MARGIN_S)
            button.show_playing(True)
            self._play.emit(utterance.audio.between(self._start, utterance.end + PLAYED_MARGIN_S))

    def follow(self, seconds: float | None) -> None:
        if self._button is None:
            return
        if seconds is None:
            self._button.show_playing(False)
            self._button = None
        else:
            self._button.reached.emit(self._start + seconds)


class ExportButton(QPushButton):
    """A menu of file types. Asks where to save, and then calls `export` with a path of that type."""

    def __init__(self, stem: str, kinds: dict[str, str], export: Callable[[Path], None]) -> None:
        super().__init__("Export")
        self._stem, self._export = stem, export
        self._folder = Path.home()
        menu = QMenu(self)
        for suffix, label in kinds.items():
            menu.addAction(f"{label}…", partial(self._ask, suffix, label))
        self.setMenu(menu)

    def _ask(self, suffix: str, label: str) -> None:
        dialog = QFileDialog(self, "Export", str(self._folder), f"{label} (*{suffix})")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(self._stem + suffix)
        dialog.fileSelected.connect(lambda name: self._save(Path(name), suffix))
        dialog.open()

    def _save(self, path: Path, suffix: str) -> None:
        self._folder = path.parent
        self._export(path if path.suffix.lower() == suffix else path.with_name(path.name + suffix))
