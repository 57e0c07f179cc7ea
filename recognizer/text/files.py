"""Text files, in whatever encoding and with whatever line ends."""

import codecs
import os
import re
from pathlib import Path

from recognizer.errors import ConfigError
from recognizer.limits import LARGEST_TEXT_BYTES

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOCUMENTS = {
    b"PK\x03\x04": "a workbook or a document (such as .xlsx, .ods or .docx)",
    b"\xd0\xcf\x11\xe0": "an Office workbook or document (.xls or .doc)",
    b"{\\rtf": "rich text (RTF)",
    b"%PDF-": "a PDF document",
    b"<!doctype html": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML document",
    b"\x1f\x8b": "compressed",
}
_SNIFFED = 1 << 16  # bytes


class NotUnicode(ConfigError):
    """A file that may be in a legacy code page."""


def read_text(path: Path | str, *, legacy: str | None = None) -> str:
    """A UTF-8, UTF-16 or UTF-32 file, without its byte-order mark and with "\\n" for line ends.

    Any other file is refused, unless `legacy` names the code page to read it in.
    """
    data = read_bytes(path)
    try:
        text = decoded(data, path)
    except NotUnicode:
        if legacy is None:
            raise
        text = decoded(data, path, legacy)
    return re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", ""))


def read_bytes(path: Path | str) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            data = b"" if size > LARGEST_TEXT_BYTES else file.read(LARGEST_TEXT_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"Cannot read {path}: {error.strerror}.") from error
    if max(size, len(data)) > LARGEST_TEXT_BYTES:
        raise ConfigError(f"{path} is too large for a text file: the limit is {LARGEST_TEXT_BYTES >> 20} MB.")
    start = data[:32].removeprefix(codecs.BOM_UTF8).lower()
    for magic, kind in _DOCUMENTS.items():
        if start.startswith(magic.lower()):
            raise ConfigError(f"{path} is {kind}, not plain text: save it as CSV or as text, in UTF-8.")
    return data


def decoded(data: bytes, path: Path | str, encoding: str | None = None) -> str:
    """In `encoding`, or else in the form of Unicode that it shows."""
    chosen = encoding or _unicode_form(data[:_SNIFFED])
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise ConfigError(f"There is no encoding “{encoding}”: try utf-8, cp1252 or cp1251.") from None
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(chosen, "replace")
        line = 1 + (before.count("\n") or before.count("\r"))
        place = f"{path}, line {line},"
        if encoding:
            raise ConfigError(f"{place} is not in {encoding}: name another encoding.") from error
        kind = NotUnicode if chosen == "utf-8" and b"\0" not in data else ConfigError
        raise kind(f"{place} is not Unicode text: save the file as UTF-8.") from error
    if "\0" in text:
        raise ConfigError(f"{path} is not a text file: save it as plain text, in UTF-8.")
    return text.removesuffix("\x1a")


def _unicode_form(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero in each space, line end and Latin letter.
    encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    has_lines = any(end.encode(encoding) in start for end in "\r\n")
    zeros = start.count(0)
    return encoding if zeros > len(start) / 4 or (zeros > 1 and has_lines) else "utf-8"
