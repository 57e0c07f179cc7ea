"""Keeping pyqtgraph from loading what the window never uses, which would be a quarter of its start.

PySide builds a class when it is first asked for. pyqtgraph asks for them all, to copy those that its own
mirrors of Qt's modules lack. These mirrors lack nothing. Should pyqtgraph change, it is only slow again.

pyqtgraph also imports every widget that it has. Those that bring whole packages along are left empty.
"""

import sys
from importlib import import_module
from types import ModuleType

MIRRORED = ("Qt.QtCore", "Qt.QtGui", "Qt.QtWidgets")
UNUSED = (
    "imageview",
    "widgets.ColorMapWidget",
    "widgets.DataFilterWidget",
    "widgets.RemoteGraphicsView",
    "widgets.ScatterPlotWidget",
)


class _Mirror(ModuleType):
    def __getattr__(self, name: str) -> object:
        if sys._getframe(1).f_code.co_name == "_copy_attrs":
            return None  # it asks only whether the name is there
        value = getattr(import_module(self.__name__.replace("pyqtgraph.Qt", "PySide6")), name)
        setattr(self, name, value)
        return value


class _Empty(ModuleType):
    def __getattr__(self, name: str) -> None:
        """Any class can be imported from it, as None."""
        if name.startswith("_"):
            raise AttributeError(name)


def trim() -> None:
    """Call it before pyqtgraph is imported."""
    import_module("PySide6")  # pyqtgraph takes the binding that is loaded, and otherwise prefers PyQt
    for stand_in, parts in ((_Mirror, MIRRORED), (_Empty, UNUSED)):
        for name in (f"pyqtgraph.{part}" for part in parts):
            sys.modules.setdefault(name, stand_in(name))
