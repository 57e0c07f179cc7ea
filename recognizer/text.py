"""Text as people type and save it."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from pathlib import Path

from recognizer.errors import ConfigError, VocabularyError
from recognizer.limits import LARGEST_TEXT_BYTES, LONGEST_NAME

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ufeff]+")


def word_name(text: str) -> str:
    """The one spelling under which a name is stored: NFC, on one line, with single spaces."""
    name = unicodedata.normalize("NFC", _tidy(text))
    if not name:
        raise VocabularyError("A word needs a name: type at least one character.")
    if len(name) > LONGEST_NAME:
        raise VocabularyError(f"The name “{name[:20]}…” is too long: use at most {LONGEST_NAME} characters.")
    if any(unicodedata.category(character) == "Cs" for character in name):
        raise VocabularyError(f"The name {name!a} is not valid Unicode: type it again.")
    return name


def read_text(path: Path | str, *, legacy: str | None = None) -> str:
    """A UTF-8, UTF-16 or UTF-32 file, without its byte-order mark and with "\\n" for line ends.

    Any other file is refused, unless `legacy` names the code page to read it in.
    """
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST_TEXT_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"Cannot read {path}: {error.strerror}.") from error
    if len(data) > LARGEST_TEXT_BYTES:
        raise ConfigError(f"{path} is too large for a text file: the limit is {LARGEST_TEXT_BYTES >> 20} MB.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if legacy is None:  # a code page does not say which it is, and a wrong guess would misspell words
            line = len((data[: error.start].decode(encoding, "replace") + ".").splitlines())
            raise ConfigError(f"{path}, line {line}, is not Unicode text: save the file as UTF-8.") from error
        text = data.removeprefix(codecs.BOM_UTF8).decode(legacy, "replace")
    if "\0" in text:
        raise ConfigError(f"{path} is not a text file: save it as plain text, in UTF-8.")
    return re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", "")).removesuffix("\x1a")


def word_list(text: str) -> list[str]:
    """The names in `text`, one a line, in order and without repeats."""
    return list(dict.fromkeys(word_name(line) for line in text.splitlines() if _tidy(line)))


def read_word_list(path: Path | str) -> list[str]:
    """The names in a text file, one a line, or in the first column of a .csv or .tsv file."""
    text = read_text(path)
    if Path(path).suffix.lower() in (".csv", ".tsv"):
        text = "\n".join(_first_column(text, path))
    return word_list(text)


def _tidy(text: str) -> str:
    return _BLANKS.sub(" ", text).strip(" \u200b")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in each space, line end and Latin letter.
    encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    has_lines = any(end.encode(encoding) in data for end in "\r\n")
    zeros = data.count(0)
    return encoding if zeros > len(data) / 4 or (zeros > 1 and has_lines) else "utf-8"


def _first_column(text: str, path: Path | str) -> list[str]:
    hint = re.match("sep=(.)\n", text)  # Excel's
    text = text[hint.end() :] if hint else text
    try:
        for separator in hint[1] if hint else "\t;,":
            rows = [row for row in csv.reader(io.StringIO(text), delimiter=separator) if row]
            if sum(len(row) > 1 for row in rows) > len(rows) / 2:
                break
        else:  # one column, in which a comma is part of a name
            rows = [row for row in csv.reader(io.StringIO(text), delimiter="\0") if row]
    except (csv.Error, ValueError) as error:
        raise ConfigError(f"{path} is not a table ({error}): save it with one word a line.") from error
    return [_tidy(row[0]) for row in rows]
