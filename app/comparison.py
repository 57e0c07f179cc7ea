"""Two recordings aligned, for the Alignment view and for `wordwarp align`."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.engines.engine import Engine
from recognizer.errors import AudioError
from recognizer.matching import Alignment

LONGEST_ALIGNED_S = 15  # the matrices grow with the square: a minute would take over a gigabyte


@dataclass(frozen=True, eq=False)
class Recording:
    label: str
    utterance: Utterance

    @classmethod
    def of(cls, label: str, utterance: Utterance | None) -> Recording:
        if utterance is None:
            raise AudioError(f"No speech was found in {label}. Choose a recording of a word.")
        if utterance.end - utterance.start > LONGEST_ALIGNED_S:
            raise AudioError(f"{label} has over {LONGEST_ALIGNED_S} s of speech. Cut it down to one phrase.")
        return cls(label, utterance)


@dataclass(frozen=True, eq=False)
class Comparison:
    """An alignment for each of the engine's streams, and the distance that they fuse into."""

    first: Recording
    second: Recording
    alignments: dict[str, Alignment]
    distance: float


def compare(engine: Engine, first: Recording, second: Recording) -> Comparison:
    alignments = engine.align(first.utterance, second.utterance)
    distances = np.array([[alignments[stream.name].distance] for stream in engine.streams])
    return Comparison(first, second, alignments, float(engine.fuse(distances, first.utterance)[0]))


def main_stream(engine: Engine) -> str:
    """The one to show first: that with the most say."""
    return max(engine.streams, key=lambda stream: stream.weight).name


def path_times(alignment: Alignment) -> Floats:
    """(steps, 2): the moments that each step ties together, in seconds within the two recordings."""
    first, second = alignment.path.T
    return np.column_stack([alignment.first.times[first], alignment.second.times[second]])


def path_costs(alignment: Alignment) -> Floats:
    """The distance between the two frames of each step."""
    return alignment.local[tuple(alignment.path.T)]


def nearest_step(alignment: Alignment, first: float | None = None, second: float | None = None) -> int:
    """The step nearest to a moment in either recording, or to a point of the cost matrix."""
    point = np.array([first, second], float)  # None becomes NaN, which the sum leaves out
    return int(np.nansum(np.square(path_times(alignment) - point), axis=1).argmin())


def write_path(alignment: Alignment, path: Path) -> None:
    """Save the warping path as CSV, a row for each step. Frames count from 0."""
    accumulated = alignment.accumulated[tuple(alignment.path.T)]
    rows = np.column_stack([alignment.path, path_times(alignment), path_costs(alignment), accumulated])
    header = "first_frame,second_frame,first_seconds,second_seconds,local_cost,accumulated_cost"
    with path.open("w", encoding="ascii") as file:
        np.savetxt(file, rows, fmt="%d,%d,%.4f,%.4f,%.6g,%.6g", header=header, comments="")
