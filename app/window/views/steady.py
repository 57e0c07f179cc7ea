"""Parts that keep their room whatever they show, so that nothing moves under the pointer."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTextLayout, QTextOption
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from app.window.views.text import tooltip


def keep_room(widget: QWidget, keep: bool = True) -> None:
    """While it is hidden, its neighbours stay where they are."""
    policy = widget.sizePolicy()
    policy.setRetainSizeWhenHidden(keep)
    widget.setSizePolicy(policy)


class Lines(QLabel):
    """Plain text, wrapped to a fixed number of lines. What does not fit ends in "…"; the tooltip has all."""

    def __init__(self, count: int, *, centred: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._count, self._centred = count, centred

    @property
    def is_cut(self) -> bool:
        return len(self._wrapped()) > self._count

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tooltip(text))

    def sizeHint(self) -> QSize:
        return QSize(0, self._count * self.fontMetrics().lineSpacing() + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def shown_lines(self) -> list[str]:
        lines, last = self._wrapped(), self._count - 1
        if len(lines) > self._count:
            cut = f"{lines[last]}…"
            lines[last:] = [self.fontMetrics().elidedText(cut, Qt.TextElideMode.ElideRight, self.width())]
        return lines

    def paintEvent(self, event: QPaintEvent) -> None:
        lines, metrics = self.shown_lines(), self.fontMetrics()
        top = (self.height() - len(lines) * metrics.lineSpacing()) // 2 if self._centred else 0
        with QPainter(self) as painter:
            for number, line in enumerate(lines):
                painter.drawText(QPoint(0, top + number * metrics.lineSpacing() + metrics.ascent()), line)

    def _wrapped(self) -> list[str]:
        """The first lines, with one more than there is room for if the text has it."""
        text = self.text().replace("\n", "\N{LINE SEPARATOR}")
        layout, option, lines = QTextLayout(text, self.font()), QTextOption(), list[str]()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        units = text.encode("utf-16-le", "replace")  # as Qt counts
        layout.beginLayout()
        while len(lines) <= self._count and (line := layout.createLine()).isValid():
            line.setLineWidth(self.width())
            lines.append(units[2 * line.textStart() :][: 2 * line.textLength()].decode("utf-16-le").rstrip())
        layout.endLayout()
        return lines
