"""Things to tell the user."""

from PySide6.QtCore import QObject, Signal


class Messages(QObject):
    """Either signal may be emitted on any thread."""

    note = Signal(str)  # passes by itself
    error = Signal(str)  # stays until it is dismissed
