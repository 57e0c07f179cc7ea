"""What a vocabulary holds, apart from the audio itself."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from recognizer.audio import Span
from recognizer.limits import HIGHEST_RATE, LONGEST_TAKE_S, LOWEST_RATE
from recognizer.vocabulary.database import Database, Row

Action = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Word:
    """`strictness` overrides the recogniser's own. `action` is stored for the application, never run here."""

    id: int
    name: str
    take_ids: tuple[int, ...] = ()
    strictness: float | None = None
    action: Action | None = None


class Take(NamedTuple):
    """A stored recording: of a word, or a counter-example if `word_id` is None.

    `bounds` is set only where the user placed them. `duration` includes the margins.
    `created` is in seconds since 1970.
    """

    id: int
    word_id: int | None
    bounds: Span | None
    duration: float
    created: float


@dataclass(frozen=True)
class Catalogue:
    """Every word and take at one revision, oldest first."""

    revision: int
    words: list[Word]
    takes: list[Take]


TAKE_COLUMNS = "id, word_id, start_s, end_s, rate, frames, created"
WORD_COLUMNS = "id, name, strictness, action"


def read_catalogue(database: Database) -> Catalogue:
    with database.transaction(writing=False):
        revision = database.value("SELECT number FROM revision")
        word_rows = database.rows(f"SELECT {WORD_COLUMNS} FROM words ORDER BY id")
        take_rows = database.rows(f"SELECT {TAKE_COLUMNS} FROM takes ORDER BY id")
    try:
        takes = [take_from(row) for row in take_rows]
        take_ids = defaultdict(list)
        for take in takes:
            take_ids[take.word_id].append(take.id)
        words = [word_from(row, take_ids.pop(row[0], [])) for row in word_rows]
    except (TypeError, ValueError, RecursionError) as error:
        raise database.damaged() from error
    if take_ids.keys() - {None} or not isinstance(revision, int):
        raise database.damaged()
    return Catalogue(revision, words, takes)


def take_from(row: Row) -> Take:
    take_id, word_id, start, end, rate, frames, created = row
    if not (LOWEST_RATE <= rate <= HIGHEST_RATE and 0 < frames <= LONGEST_TAKE_S * rate):
        raise ValueError("impossible audio")
    if start is not None and not 0 <= start < end <= frames / rate:
        raise ValueError("impossible bounds")
    return Take(take_id, word_id, None if start is None else Span(start, end), frames / rate, float(created))


def word_from(row: Row, take_ids: list[int]) -> Word:
    word_id, name, strictness, action = row
    action = None if action is None else json.loads(action)
    if not (isinstance(name, str) and isinstance(action, dict | None) and 0 <= (strictness or 0) <= 1):
        raise ValueError("impossible word")
    return Word(word_id, name, tuple(take_ids), strictness, action)
