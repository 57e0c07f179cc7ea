"""The word in a file's name: "stop" in stop_1, stop (2) and 03 stop."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

_COPY = re.compile(r"(?<=[\d)])(?: - | |_)copy(?: \(?\d+\)?)?$", re.I)  # as file managers name a duplicate
_TRAILING = re.compile(r"(.*?)([\s_.#–-]*[(\[（]|[\s_.-]+take[\s_-]*|[\s_.#–-]*)(\d+)[)\]）]?", re.I | re.S)
_LEADING = re.compile(r"[(\[]?(\d+)([\s_.)\]–-]*)(\D.*)", re.S)
# What recorders call a file, followed by a count or a date.
_NO_WORD = re.compile(
    r"(?:(?:new|my|voice|sound|audio|whatsapp)[\s_-]*)*"
    r"(?:recording|rec|memo|voice|audio|sound|take|track|sample|clip|untitled|ptt|aud|zoom(?=\d{4}))"
    r"(?:[\W\d_]|at|wa|am|pm)*",
    re.I,
)
_DATED = re.compile(r"[\W\d_]*\d{4}[\W\d_T]*")


class _Reading(NamedTuple):
    word: str
    number: int
    sure: bool  # else the number may belong to the word, as in "channel 4" and "mp3"


def words_in(stems: Sequence[str]) -> list[str | None]:
    """The word of each name in one folder; None for a name such as "3" or "Recording 001".

    One number is removed at most. The other names settle which, and whether it is numbering at all.
    """
    stems = [_COPY.sub("", stem) for stem in stems]
    options = [_readings(stem) for stem in stems]
    support = Counter(reading.word for readings in options for reading in readings)
    chosen = [max(each, key=lambda r: (support[r.word], r.sure), default=None) for each in options]
    takes = defaultdict(list)
    for reading in filter(None, chosen):
        takes[reading.word].append(reading)
    bare = set(stems)
    words = {word for word, readings in takes.items() if word in bare or _is_numbering(readings)}
    named = [
        reading.word if reading and reading.word in words and stem not in words else stem
        for stem, reading in zip(stems, chosen, strict=True)
    ]
    return [
        None if _is_nameless(stem, word, words) else word for stem, word in zip(stems, named, strict=True)
    ]


def _readings(stem: str) -> list[_Reading]:
    found = []
    if match := _TRAILING.fullmatch(stem):
        found.append((match[1], match[2], match[3]))
    if (match := _LEADING.fullmatch(stem)) and (match[2] or _is_padded(match[1])):  # not "3d" or "1st"
        found.append((match[3], match[2], match[1]))
    return [
        _Reading(word, int(digits), bool(gap.strip()) or _is_padded(digits))
        for word, gap, digits in found
        if word.strip("_-.()[] ") and (gap or not _is_key(word, digits))
    ]


def _is_padded(digits: str) -> bool:
    return len(digits) > 1 and int(digits[0]) == 0


def _is_key(word: str, digits: str) -> bool:
    """As "f1" or "e4". One character of a script with no capitals may well be a word."""
    return len(word) == 1 and word.lower() != word.upper() and not _is_padded(digits)


def _is_numbering(readings: list[_Reading]) -> bool:
    """Whether the numbers beside one word count its takes."""
    return len(readings) > 2 or any(each.sure or each.number <= 1 for each in readings)


def _is_nameless(stem: str, word: str, numbered: set[str]) -> bool:
    if stem.strip("_-.()[] ").isdecimal():
        return stem not in numbered  # but 7.wav beside 7_2.wav
    return not word or bool(_NO_WORD.fullmatch(stem) or _DATED.fullmatch(word))
