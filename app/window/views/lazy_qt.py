"""Keeping pyqtgraph from building every class of Qt's as it loads, which is a fifth of the window's start.

PySide builds a class when it is first asked for. pyqtgraph asks for them all, to copy those that its own
mirrors of Qt's modules lack. These mirrors lack nothing. Should pyqtgraph change, it is only slow again.
"""

import sys
from importlib import import_module
from types import ModuleType


class _Mirror(ModuleType):
    def __getattr__(self, name: str) -> object:
        if sys._getframe(1).f_code.co_name == "_copy_attrs":
            return None  # it asks only whether the name is there
        value = getattr(import_module(self.__name__.replace("pyqtgraph.Qt", "PySide6")), name)
        setattr(self, name, value)
        return value


def mirror_for_pyqtgraph() -> None:
    import_module("PySide6")  # pyqtgraph takes the binding that is loaded, and otherwise prefers PyQt
    for name in ("pyqtgraph.Qt.QtCore", "pyqtgraph.Qt.QtGui", "pyqtgraph.Qt.QtWidgets"):
        sys.modules.setdefault(name, _Mirror(name))
