"""HTK's syntax: configurations, script files and lists of names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from recognizer.errors import ConfigError
from recognizer.text import read_text

MOST_INCLUDES = 50
LONGEST_LINE = 1000
LARGEST_CONFIG_BYTES = 2**20

_QUOTED = r""""[^"]*"|'[^']*'"""
_ENTRY = re.compile(rf"(?:(\w+)\s*:\s*)?(\w+)\s*=\s*({_QUOTED}|[^\s#]+)\s*(?:#.*)?")
_INCLUDE = re.compile(rf"#include\s+({_QUOTED})")
_NAME = re.compile(rf"{_QUOTED}|\S+")
_EXTENDED_NAME = re.compile(r"(?:[^=]*=)?(.+?)(?:\[(\d{1,12}),(\d{1,12})\])?", re.S)


class Entry(NamedTuple):
    """One line, `[MODULE:] NAME = VALUE`, with the module and the name in capitals."""

    place: str
    module: str
    name: str
    value: str


class Copy(NamedTuple):
    sources: Sequence[str]
    target: Path


def read_entries(path: Path, includes: Iterator[int] | None = None) -> Iterator[Entry]:
    includes = includes or count(1)
    with suppress(OSError):  # reading it will say why
        if path.stat().st_size > LARGEST_CONFIG_BYTES:
            raise ConfigError(
                f"{path} is larger than {LARGEST_CONFIG_BYTES >> 20} MB. Is it a configuration?"
            )
    text = read_text(path, legacy="latin-1")  # settings are ASCII, so a code page can only garble comments
    for number, padded in enumerate(text.split("\n"), 1):
        line, place = padded.strip(), f"{path}, line {number}"
        if include := _INCLUDE.match(line):
            if next(includes) > MOST_INCLUDES:
                raise ConfigError(f"{place}: more than {MOST_INCLUDES} includes. Does a file include itself?")
            yield from read_entries(_included(Path(_unquoted(include[1])), path.parent), includes)
        elif len(line) <= LONGEST_LINE and (entry := _ENTRY.fullmatch(line)):
            yield Entry(place, (entry[1] or "").upper(), entry[2].upper(), _unquoted(entry[3]))
        elif line and not line.startswith("#"):
            raise ConfigError(f"{place}: cannot read “{line[:40]}”. Write NAME = VALUE, one to a line.")


def _included(name: Path, folder: Path) -> Path:
    """HTK looks for a bare name beside the including file, and for a path from the working folder."""
    usual, other = (folder / name, name) if name.parent == Path() else (name, folder / name)
    return usual if os.path.lexists(usual) else other


def read_script(path: Path | str) -> list[str]:
    """The file names in a script file. White space separates them, except within quotes."""
    return [_unquoted(name) for line in read_text(path).split("\n") for name in _NAME.findall(line)]


def copies(names: Sequence[str]) -> list[Copy]:
    """What a list of names asks for: `SOURCE [+ SOURCE]... TARGET`, any number of times."""
    found, first = [], 0
    while first < len(names):
        last = first + 1
        while last < len(names) and names[last] == "+":
            last += 2
        if last >= len(names) or "+" in names[first:last:2]:
            raise ConfigError(
                f"Give a TARGET after each SOURCE, and quote names with spaces: none follows {names[first]}."
            )
        found.append(Copy(names[first:last:2], Path(names[last])))
        first = last + 1
    return found


def extended_name(name: Path | str) -> tuple[Path, tuple[int, int] | None]:
    """The file and the rows in `ALIAS=FILE[FIRST,LAST]`, unless the name is that of a file as it stands."""
    parts = None if os.path.lexists(name) else _EXTENDED_NAME.fullmatch(str(name))
    if parts is None or not os.path.lexists(parts[1]):
        return Path(name), None
    return Path(parts[1]), (int(parts[2]), int(parts[3])) if parts[2] else None


def _unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(_QUOTED, text) else text
