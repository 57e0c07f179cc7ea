"""Lists of words to enrol, from a text file, a spreadsheet or the clipboard."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path

from recognizer import limits
from recognizer.errors import ConfigError, VocabularyError
from recognizer.text import code_pages, headings
from recognizer.text.files import NotUnicode, decoded, read_bytes
from recognizer.text.names import tidy, word_name
from recognizer.text.tables import Row, rows_of, separator_of

SAMPLE = 200  # lines, by which the separator and the heading are known
LONGEST_LINE = 100_000
_LINE = re.compile(rf"(?!\Z)([^\r\n\u2028\u2029\x85]{{0,{LONGEST_LINE}}})(\r*\n|[\r\u2028\u2029\x85]|\Z)?")
_COMMENT = re.compile(r"(#+|//)\s+\w|([-=_*])\2{2,}\s*$|```\w*\s*$")  # or a rule, or a code fence
_BULLET = re.compile(r"\s*([-*•]|\d{1,5}[.)])\s+(?=\S)")


@dataclass(frozen=True)
class WordList:
    """`passed_over` holds titles, headings and comments, by line. `guess` is a guessed code page."""

    names: list[str]
    passed_over: dict[int, str] = field(default_factory=dict)
    guess: str | None = None


def read_word_list(path: Path | str, encoding: str | None = None, *, verbatim: bool = False) -> WordList:
    data, guess = read_bytes(path), None
    try:
        text = decoded(data, path, encoding)
    except NotUnicode:
        if not (guess := code_pages.guess(data)):
            raise
        text = decoded(data, path, guess)
    is_table = Path(path).suffix.lower() in (".csv", ".tsv")
    found = word_list(text, str(path), is_table=is_table, verbatim=verbatim)
    if not found.names:
        raise ConfigError(f"{path} holds no words: put one on each line.")
    return replace(found, guess=guess)


def word_list(
    text: str, source: str = "The list", *, is_table: bool = False, verbatim: bool = False
) -> WordList:
    """The names in order, without repeats. `verbatim` takes no line for a heading or a comment."""
    passed_over: dict[int, str] = {}
    lines = _lines(text, source, None if verbatim else passed_over)
    first = list(islice(lines, SAMPLE))
    if hint := re.fullmatch(r'"?sep=([^"\n])"?\s*', first[0] if first else "", re.IGNORECASE):  # Excel's
        first[0] = "\n"
    separator = hint[1] if hint else separator_of(first, source, is_table=is_table or _is_headed(first))
    rows = rows_of(chain(first, lines), separator, source)
    top = list(islice(rows, SAMPLE))
    above, column = (0, 0) if verbatim else headings.top_of([row.cells for row in top])
    passed_over |= {row.line: shown for row in top[:above] if (shown := tidy(" ".join(row.cells)))}
    cells = [row.cells[0] for row in top[above:] if row.cells and tidy(row.cells[0])]
    is_bulleted = not verbatim and len(cells) > 1 and all(map(_BULLET.match, cells))
    names = _names(chain(top[above:], rows), column, is_bulleted, source)
    return WordList(names, dict(sorted(passed_over.items())))


def _lines(text: str, source: str, comments: dict[int, str] | None) -> Iterator[str]:
    """One at a time, as a list may be far too long. A comment goes to `comments`, and leaves a gap."""
    has_begun = False
    for number, found in enumerate(_LINE.finditer(text), 1):
        if found[2] is None:
            raise ConfigError(f"{source}, line {number}, is far too long: put one word on each line.")
        if number > limits.MOST_LINES:
            raise ConfigError(
                f"{source} has over {limits.MOST_LINES:,} lines: remove the empty and repeated ones."
            )
        line = found[1].replace("\ufeff", "")
        bare = line.lstrip(' "')
        if comments is not None and (
            _COMMENT.match(bare) or (not has_begun and re.match(r"#+[^\W\d]", bare))
        ):
            comments[number], line = tidy(line), ""
        has_begun = has_begun or bool(line.strip(" \t,;"))
        yield line + "\n"


def _is_headed(lines: list[str]) -> bool:
    """Whether its first line reads as the heading of several columns."""
    cells = re.split("[;,]", next((line for line in lines if line.strip()), ""))
    return len(cells) > 1 and headings.top_of([cells, ["word"]])[0] == 1 and " " not in cells[1][:1]


def _names(rows: Iterator[Row], column: int, is_bulleted: bool, source: str) -> list[str]:
    names: dict[str, None] = {}
    seen = set()
    for line, cells in rows:
        cell = cells[column] if column < len(cells) else ""
        if cell in seen or not tidy(cell):
            continue
        seen.add(cell)
        bullet = _BULLET.match(cell) if is_bulleted else None
        try:
            names[word_name(cell[bullet.end() :] if bullet else cell)] = None
        except VocabularyError as error:
            raise ConfigError(f"{source}, line {line}: {error}") from error
        if len(names) > limits.MOST_WORDS:
            raise ConfigError(
                f"{source}, line {line}: the limit is {limits.MOST_WORDS:,} words. Shorten the list."
            )
    return list(names)
