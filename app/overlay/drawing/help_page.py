"""What can be said, in as many columns as fit."""

from __future__ import annotations

import math
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter

from app.overlay.drawing.look import Look
from app.overlay.drawing.pane import Card
from app.overlay.scene import Help

PADDING, HEAD, ROW, WORD_GAP, COLUMN_GAP = 24, 48, 28, 14, 36
WIDEST_WORD, WIDEST_MEANING = 170, 250
SIDE_MARGIN, FOOT_MARGIN = 24, 136  # the status stays in sight
SHORT_COLUMN = 12  # rows, which are not worth splitting
TITLE, NOTHING = "What you can say", "No word can act here and now."


class Page(NamedTuple):
    number: int  # from 1
    of: int
    columns: list[range]  # the rows in each


def page_of(count: int, page: int, most_columns: int, most_rows: int) -> Page:
    """Pages, and the columns of each, are about equally full."""
    pages = max(1, math.ceil(count / (most_columns * most_rows)))
    page %= pages
    rows = range(math.ceil(page * count / pages), math.ceil((page + 1) * count / pages))
    columns = min(most_columns, math.ceil(len(rows) / min(SHORT_COLUMN, most_rows)))
    length = math.ceil(len(rows) / columns) if rows else 1
    return Page(page + 1, pages, [rows[first : first + length] for first in range(0, len(rows), length)])


def help_card(help_: Help, screen: QRect, look: Look) -> Card:
    large, bold, plain = look.lettering(18, bold=True), look.lettering(14, bold=True), look.lettering(14)
    padding, head, row, word_gap, gap = map(look.px, (PADDING, HEAD, ROW, WORD_GAP, COLUMN_GAP))
    room = screen.width() - 2 * (look.px(SIDE_MARGIN) + padding)
    word_width = max((bold.width(word) for word, _ in help_.rows), default=0)
    word_width = min(word_width, look.px(WIDEST_WORD), room // 2) + word_gap
    meaning_width = max((plain.width(meaning) for _, meaning in help_.rows), default=plain.width(NOTHING))
    column = min(word_width + min(meaning_width, look.px(WIDEST_MEANING)), room)
    most_rows = (screen.height() - look.px(SIDE_MARGIN + FOOT_MARGIN) - head - 2 * padding) // row
    page = page_of(len(help_.rows), help_.page, max(1, (room + gap) // (column + gap)), max(1, most_rows))
    note = f"Page {page.number} of {page.of}. Ask again for more" if page.of > 1 else ""
    count = max(1, len(page.columns))
    column = min(
        word_width + meaning_width, (room + gap) // count - gap, column + look.px(WIDEST_MEANING) // count
    )
    width = min(max(count * (column + gap) - gap, large.width(TITLE) + gap + plain.width(note)), room)
    height = head + row * max(map(len, page.columns), default=1)
    place = QRect(0, 0, width + 2 * padding, height + padding + look.px(8))
    place.moveCenter(screen.center())
    highest, lowest = screen.top() + look.px(SIDE_MARGIN), screen.bottom() - look.px(FOOT_MARGIN)
    place.moveTop(max(highest, min(place.top(), lowest - place.height())))

    def paint(painter: QPainter) -> None:
        colours, heading = look.colours, QRect(0, 0, width, head - look.px(10))
        painter.translate(padding, look.px(12))
        large.line(painter, heading, TITLE, colours.ink)
        beside = heading.adjusted(large.width(TITLE) + word_gap, 0, 0, 0)
        plain.line(
            painter, beside, note, colours.faint, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        )
        painter.fillRect(0, heading.bottom() + 1, width, look.px(1), QColor(colours.rule))
        if not page.columns:
            plain.line(painter, QRect(0, head, width, row), NOTHING, colours.faint)
        for across, indices in enumerate(page.columns):
            for down, index in enumerate(indices):
                word, meaning = help_.rows[index]
                box = QRect(across * (column + gap), head + down * row, column, row)
                bold.line(painter, box.adjusted(0, 0, word_width - word_gap - column, 0), word, colours.ink)
                plain.line(painter, box.adjusted(word_width, 0, 0, 0), meaning, colours.faint)

    return Card(place, look.colours.paper, look.colours.edge, paint, look.px(12))
