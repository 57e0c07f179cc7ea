"""Using a view as a person would."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def settle(qtbot, view):
    qtbot.waitUntil(lambda: not view.busy, timeout=60_000)
    QApplication.processEvents()
    view.grab()  # paints, and so lays the plots out


def click(button):
    QTest.mouseClick(button, LEFT)


def press(widget, *keys):
    for key in keys:
        QTest.keyClick(widget, getattr(Qt.Key, f"Key_{key}"))


def pixel(figure, plot, x, y):
    return figure.mapFromScene(plot.vb.mapViewToScene(QPointF(x, y)))


def point(figure, plot, x, y, buttons=NONE):
    place = QPointF(pixel(figure, plot, x, y))
    on_screen = figure.viewport().mapToGlobal(place)
    move = QMouseEvent(QEvent.Type.MouseMove, place, on_screen, NONE, buttons, Qt.KeyboardModifier.NoModifier)
    QTest.qWait(15)  # pyqtgraph drops moves that come faster than a real mouse's
    QApplication.sendEvent(figure.viewport(), move)


def drag(figure, plot, start, end):
    point(figure, plot, start, 0)
    QTest.mousePress(figure.viewport(), LEFT, pos=pixel(figure, plot, start, 0))
    for x in ((start + end) / 2, end):
        point(figure, plot, x, 0, LEFT)
    QTest.mouseRelease(figure.viewport(), LEFT, pos=pixel(figure, plot, end, 0))


def export(qtbot, view, menu_text, path):
    next(action for action in view.export_button.menu().actions() if menu_text in action.text()).trigger()
    dialog = next(each for each in view.findChildren(QFileDialog) if each.isVisible())
    name = dialog.findChild(QLineEdit, "fileNameEdit")
    name.setText(str(path))
    press(name, "Return")
    settle(qtbot, view)
