"""Cutting and joining. As in HCopy, both come after the conversion, so deltas at a cut see past it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from recognizer.arrays import Floats
from recognizer.errors import ConfigError
from recognizer.htk.files import LARGEST_FILE_BYTES, Parameters, Waveform
from recognizer.htk.settings import SECOND


def between(data: Waveform | Parameters, start: float, end: float) -> Waveform | Parameters:
    """Times are in units of 100 ns. An end of 0 or less counts back from the last row."""
    if not (start or end):
        return data
    length = len(_rows(data)) * data.period
    stop = end if end > 0 else max(length + end, 0)
    rows = _rows(data)[int(start / data.period) : int(stop / data.period) if end else None]
    if not len(rows):
        raise ConfigError(
            f"-s and -e leave nothing of its {length / SECOND:g} s. They are in units of 100 ns: 1e7 is 1 s."
        )
    return _holding(data, rows)


def segment(data: Waveform | Parameters, first: int, last: int) -> Waveform | Parameters:
    """Samples or frames `first` to `last`, both included and counted from 0."""
    if not first <= last < len(_rows(data)):
        raise ConfigError(f"It has no part [{first},{last}]: choose within [0,{len(_rows(data)) - 1}].")
    return _holding(data, _rows(data)[first : last + 1])


def joined(parts: Iterable[Waveform | Parameters]) -> Waveform | Parameters:
    later = iter(parts)
    first = next(later)
    kept, size = [_rows(first)], _rows(first).nbytes
    for part in later:
        if _layout(part) != _layout(first):
            raise ConfigError(f"{_layout(first)} cannot be joined to {_layout(part)}: convert them alike.")
        size += _rows(part).nbytes
        if size > LARGEST_FILE_BYTES:
            raise ConfigError(f"The result would pass {LARGEST_FILE_BYTES >> 20} MB: join fewer sources.")
        kept.append(_rows(part))
    return _holding(first, np.concatenate(kept))


def _layout(data: Waveform | Parameters) -> str:
    content = "WAVEFORM" if isinstance(data, Waveform) else f"{data.kind} of {data.vectors.shape[1]} values"
    return f"{content} with a period of {int(data.period)}"


def _rows(data: Waveform | Parameters) -> Floats:
    return data.samples if isinstance(data, Waveform) else data.vectors


def _holding(data: Waveform | Parameters, rows: Floats) -> Waveform | Parameters:
    return replace(data, samples=rows) if isinstance(data, Waveform) else replace(data, vectors=rows)
