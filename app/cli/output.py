"""Results go to standard output, and everything else to standard error."""

from __future__ import annotations

import json
import math
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from app.phrases import chain_text, percent

if TYPE_CHECKING:  # `control` prints without loading the library
    from recognizer.recognition import Chain, Result

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_JSON_CANDIDATES = 5


def one_line(text: str) -> str:
    """With control characters spelled out, so that a file's name cannot steer the terminal."""
    return _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], text)


def say(text: str) -> None:
    print(one_line(text), flush=True)


def note(text: str) -> None:
    print(f"{_erase_progress()}{one_line(text)}", file=sys.stderr, flush=True)


def warn(text: str) -> None:
    note(f"warning: {text}")


def complain(text: str) -> None:
    note(f"wordwarp: {text}")


def print_json(value: Mapping[str, Any]) -> None:
    print(json.dumps(value), flush=True)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        say("  ".join(cells).rstrip())


def result_fields(result: Result) -> dict[str, Any]:
    candidates = [each for each in result.candidates[:_JSON_CANDIDATES] if math.isfinite(each.distance)]
    fields = _verdict_fields(result)
    if result.decided is not None:
        fields["decided"] = round(float(result.decided), 3)
    fields["candidates"] = [
        {"word": each.word, "distance": round(float(each.distance), 4)} for each in candidates
    ]
    if result.place is not None:
        fields["place"] = result.place
    return fields | chain_fields(result.chain)


def chain_fields(chain: Chain | None) -> dict[str, Any]:
    return {"chain": [_verdict_fields(part) for part in chain.parts]} if chain else {}


def result_text(result: Result) -> str:
    chain = result.chain
    if result.word is not None:
        place = f"  [{result.place + 1} of {len(chain.parts)}]" if chain and result.place is not None else ""
        return f"{result.word} ({percent(result.confidence)}){place}"
    nearest = (
        "" if result.nearest is None else f"; nearest is “{result.nearest}” ({percent(result.confidence)})"
    )
    return f"rejected{f' “{chain_text(chain)}”' if chain else ''}: {result.reason}{nearest}"


@contextmanager
def progress_line(label: str) -> Iterator[Callable[[int, int], None]]:
    """A `progress(done, total)` that counts on one line of a terminal, and is silent anywhere else."""

    def progress(done: int, total: int) -> None:
        if sys.stderr.isatty():
            print(f"{_erase_progress()}{label}: {done:,} of {total:,}", end="", file=sys.stderr, flush=True)

    try:
        yield progress
    finally:
        print(_erase_progress(), end="", file=sys.stderr, flush=True)


def _verdict_fields(result: Result) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "word": result.word,
        "nearest": result.nearest,
        "confidence": round(float(result.confidence), 4),
        "reason": result.reason,
        "start": round(float(result.start), 3),
        "end": round(float(result.end), 3),
        "second_opinion": result.consulted,
    }
    if result.mismatch and (utterance := result.utterance):
        # Not the utterance's offset, which keeps the listener's clock when the result moves to the loop's.
        origin = result.start - utterance.start
        within = (min(max(seconds, 0), utterance.audio.duration) for seconds in result.mismatch.heard)
        start, end = (round(float(origin + seconds), 3) for seconds in within)
        fields["mismatch"] = {"start": start, "end": end}
    return fields


def _erase_progress() -> str:
    return f"\r{' ' * 50}\r" if sys.stderr.isatty() else ""


def _width(text: str) -> int:
    """In terminal columns."""
    spacing = (letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in spacing)
