"""A list of words to tick, each with the whole of its action under it."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QRect, QSize, Qt
from PySide6.QtGui import QAbstractTextDocumentLayout, QKeyEvent, QPainter, QTextDocument, QTextOption
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem

from app.commands import Action
from app.commands.step import visible
from app.window.parts import Index, font

INDENT, MARGIN = 24, 8  # pixels
DIGIT_SPACE = "\N{FIGURE SPACE}"
TINT = "rgba(128, 128, 128, 0.16)"  # which suits a light and a dark theme alike


def entries(action: Action) -> list[tuple[str, str]]:
    """Each limit and each step: a heading that is ours, and a text that may be anybody's."""
    limits = {"Only in the program": action.only_in, "Only in the mode": action.only_in_mode}
    texts = [(heading, visible(name)) for heading, name in limits.items() if name]
    texts += [(f"{number}.", str(step)) for number, step in enumerate(action.steps, start=1)]
    return [(heading, re.sub(" {2,}", lambda run: "␣" * len(run[0]), text)) for heading, text in texts]


class ActionSheet(QListWidget):
    def __init__(self, actions: Sequence[tuple[str, Action]]) -> None:
        super().__init__()
        self.setItemDelegate(_Delegate(self, [action for _, action in actions]))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # the width decides the heights
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().setSingleStep(3 * self.fontMetrics().lineSpacing())
        for name, action in actions:
            item = QListWidgetItem(visible(name), self)
            item.setFont(font(bold=True))
            item.setCheckState(Qt.CheckState.Unchecked)
            spoken = [item.text(), *map(" ".join, entries(action))]
            item.setData(Qt.ItemDataRole.AccessibleTextRole, "\n".join(spoken))
        self.setCurrentRow(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows go through all of a tall action before they go on to the next."""
        place, bar = self.visualRect(self.currentIndex()), self.verticalScrollBar()
        far = bar.pageStep() if event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown) else bar.singleStep()
        below, above = place.bottom() - self.viewport().rect().bottom(), -place.top()
        if event.key() in (Qt.Key.Key_Down, Qt.Key.Key_PageDown) and below > 0:
            bar.setValue(bar.value() + min(far, below))
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_PageUp) and above > 0:
            bar.setValue(bar.value() - min(far, above))
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    """Each text wraps inside a box of its own, beside its heading, so it cannot pass for anything else."""

    def __init__(self, view: QListWidget, actions: Sequence[Action]) -> None:
        super().__init__(view)
        self._view = view
        self.pages = [_page(action) for action in actions]

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        height = _name_height(option) + self._fitted(index).size().height() + MARGIN
        return QSize(self._view.viewport().width(), round(height))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, name := _name_line(option), index)
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette = option.palette
        painter.save()
        painter.translate(name.rect.left() + INDENT, name.rect.bottom() + 1)
        self._fitted(index).documentLayout().draw(painter, context)
        painter.restore()

    def editorEvent(
        self, event: QEvent, model: QAbstractItemModel, option: QStyleOptionViewItem, index: Index
    ) -> bool:
        return super().editorEvent(event, model, _name_line(option), index)

    def _fitted(self, index: Index) -> QTextDocument:
        page, width = self.pages[index.row()], self._view.viewport().width() - INDENT - MARGIN
        if page.textWidth() != width:
            page.setTextWidth(width)
        return page


def _name_height(option: QStyleOptionViewItem) -> int:
    return option.fontMetrics.height() + MARGIN


def _name_line(option: QStyleOptionViewItem) -> QStyleOptionViewItem:
    line = QStyleOptionViewItem(option)
    line.rect = QRect(option.rect.topLeft(), QSize(option.rect.width(), _name_height(option)))
    return line


def _page(action: Action) -> QTextDocument:
    page, wrapping = QTextDocument(), QTextOption()
    wrapping.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    wrapping.setTextDirection(Qt.LayoutDirection.LeftToRight)
    page.setDefaultTextOption(wrapping)
    page.setDocumentMargin(0)
    rows = [
        f"<tr><td align=right style='white-space: pre'>{heading.rjust(3, DIGIT_SPACE)}</td>"
        f"<td width=100% style='background: {TINT}'>"
        f"<span style='background: transparent'>{html.escape(text)}</span></td></tr>"
        for heading, text in entries(action)
    ]
    first_step = len(rows) - len(action.steps)
    tables = ("".join(part) for part in (rows[:first_step], rows[first_step:]) if part)
    page.setHtml("".join(f"<table width=100% cellspacing=3 cellpadding=3>{each}</table>" for each in tables))
    return page
