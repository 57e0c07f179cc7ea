"""HTK's two text formats: configurations and script files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from recognizer.errors import ConfigError
from recognizer.text import read_text

MOST_INCLUDES = 50
LONGEST_LINE = 1000

_QUOTED = r""""[^"]*"|'[^']*'"""
_ENTRY = re.compile(rf"(?:(\w+)\s*:\s*)?(\w+)\s*=\s*({_QUOTED}|[^\s#]+)\s*(?:#.*)?")
_INCLUDE = re.compile(rf"#include\s+({_QUOTED})")
_NAME = re.compile(rf"{_QUOTED}|\S+")


class Entry(NamedTuple):
    """One line, `[MODULE:] NAME = VALUE`, with the module and the name in capitals."""

    place: str
    module: str
    name: str
    value: str


def read_entries(path: Path, includes: Iterator[int] | None = None) -> Iterator[Entry]:
    includes = includes or count(1)
    text = read_text(path, legacy="latin-1")  # settings are ASCII, so a code page can only garble comments
    for number, padded in enumerate(text.split("\n"), 1):
        line, place = padded.strip(), f"{path}, line {number}"
        if include := _INCLUDE.match(line):
            if next(includes) > MOST_INCLUDES:
                raise ConfigError(f"{place}: more than {MOST_INCLUDES} includes. Does a file include itself?")
            name = _unquoted(include[1])  # HTK looks in the working folder only
            yield from read_entries(Path(name) if os.path.lexists(name) else path.parent / name, includes)
        elif len(line) <= LONGEST_LINE and (entry := _ENTRY.fullmatch(line)):
            yield Entry(place, (entry[1] or "").upper(), entry[2].upper(), _unquoted(entry[3]))
        elif line and not line.startswith("#"):
            raise ConfigError(f"{place}: cannot read “{line[:40]}”. Write NAME = VALUE, one to a line.")


def read_script(path: Path | str) -> list[str]:
    """The file names in a script file. White space separates them, except within quotes."""
    return [_unquoted(name) for line in read_text(path).split("\n") for name in _NAME.findall(line)]


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(_QUOTED, text) else text
