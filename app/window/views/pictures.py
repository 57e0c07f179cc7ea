"""A canvas as a PNG or an SVG file."""

from __future__ import annotations

from PySide6.QtCore import QBuffer, QIODevice, QRectF
from PySide6.QtGui import QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from app.window.views.plots import Canvas
from app.window.views.svg import portable

SUFFIXES = (".png", ".svg")
PNG_SCALE = 2  # sharp in print and on dense screens


def picture(canvas: Canvas, suffix: str) -> bytes:
    """The file's content, by one of SUFFIXES. Writing it is left to the caller, and to its thread."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    size = canvas.viewport().size()
    if suffix == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the smaller profile cannot clip
        drawing.setOutputDevice(buffer)
        drawing.setResolution(canvas.logicalDpiX())
        drawing.setSize(size)
        drawing.setViewBox(canvas.viewport().rect())
        drawing.setTitle(canvas.accessibleName())
        drawing.setDescription("Drawn by Wordwarp")
        _draw(canvas, drawing)
        return portable(bytes(buffer.data().data()))
    image = QImage(size * PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PNG_SCALE)
    _draw(canvas, image)
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stubs ask for bytes, which fail
    return bytes(buffer.data().data())


def _draw(canvas: Canvas, device: QPaintDevice) -> None:
    area = canvas.viewport().rect()
    canvas.scene().prepareForPaint()
    with QPainter(device) as painter:
        painter.fillRect(area, canvas.backgroundBrush())
        canvas.scene().render(painter, QRectF(area), canvas.mapToScene(area).boundingRect())
