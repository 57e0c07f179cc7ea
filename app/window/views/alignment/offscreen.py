"""An alignment's picture, drawn with no display."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.comparison import Comparison
from app.window.views.alignment.matrix import MatrixFigure
from app.window.views.alignment.ties import TiesFigure
from app.window.views.pictures import picture
from app.window.views.theme import use_palette

SIZE = (900, 540)


def draw(comparison: Comparison, stream: str, view: str, suffix: str) -> bytes:
    """`view` is "local", "accumulated" or "ties"; `suffix` is ".png" or ".svg"."""
    if QApplication.instance() is None:
        QApplication(["wordwarp", "-platform", "offscreen"])
        use_palette(dark=False)
    figure = TiesFigure() if view == "ties" else MatrixFigure()
    figure.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    figure.resize(*SIZE)
    figure.show_comparison(comparison, stream, accumulated=view == "accumulated")
    figure.show()
    QApplication.processEvents()  # lays the plots out
    content = picture(figure, suffix)
    figure.deleteLater()
    return content
