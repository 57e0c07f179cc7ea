"""A row of widgets, the commonest layout."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QWidget


def row(*widgets: QWidget | None, wide: Sequence[QWidget] = ()) -> QHBoxLayout:
    """Widgets side by side. The spare room goes to those in `wide`, and to a gap at each None."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        if widget is None:
            layout.addStretch(1)
        else:
            layout.addWidget(widget, stretch=widget in wide)
    return layout
