"""The views that analyse: setters in, signals out. None of them edits the vocabulary."""

from app.window.views.lazy_qt import mirror_for_pyqtgraph

mirror_for_pyqtgraph()
