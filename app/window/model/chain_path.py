"""A chain's one path, through its templates laid end to end."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.recognition import Chain

FILLER_ROWS = 12  # the height of a part that has no template, in frames
MARGIN = 6  # heard frames shown on each side


@dataclass(frozen=True, eq=False)
class ChainPath:
    """Each part has a band of rows, from `edges[place]` to `edges[place + 1]`: its template's frames.

    `costs` is (heard frames, rows). The other arrays have a value for each heard frame. Outside every
    template the path waits between two bands, or crosses a filler's, and has no take's time and no cost.
    """

    costs: Floats
    edges: Integers
    times: Floats  # within the audio of the chain's utterance
    places: Integers  # of the nearest part
    rows: Floats
    take_times: Floats
    path_costs: Floats

    @classmethod
    def of(cls, chain: Chain) -> ChainPath:
        frames, spans = len(chain.times), part_spans(chain)
        bands = [leg.local if leg else np.full((frames, FILLER_ROWS), np.nan) for leg in chain.legs]
        edges = np.cumsum([0, *(band.shape[1] for band in bands)])
        places = np.searchsorted(joins(chain), chain.times)
        rows = np.interp(chain.times, spans.ravel(), np.repeat(edges, 2)[1:-1])
        take_times, costs = np.full((2, frames), np.nan)
        for place, leg in enumerate(chain.legs):
            if leg:
                heard, stored = leg.visit.path.T
                own = places == place
                rows[own] = np.where(chain.times[own] < chain.times[heard[0]], *edges[place : place + 2])
                rows[heard], places[heard] = edges[place] + stored + 0.5, place
                take_times[heard], costs[heard] = leg.times[stored], leg.local[heard, stored]
        first, stop = np.searchsorted(chain.times, [spans.min(), spans.max()])
        room = np.searchsorted(chain.times, np.ravel(chain.room))
        shown = slice(max(0, min([first, *room]) - MARGIN), max([stop, *room]) + MARGIN)
        stacked, times = np.hstack(bands)[shown], chain.times[shown]
        return cls(stacked, edges, times, places[shown], rows[shown], take_times[shown], costs[shown])

    def write(self, path: Path) -> None:
        """Save it as CSV, a row for each heard frame that lies in a template."""
        rows = np.column_stack([self.times, self.places, self.take_times, self.path_costs])
        header = "heard_seconds,place,take_seconds,local_cost"
        with path.open("w", encoding="ascii") as file:
            inside = rows[np.isfinite(self.path_costs)]
            np.savetxt(file, inside, fmt="%.4f,%d,%.4f,%.6g", header=header, comments="")


def part_spans(chain: Chain) -> Floats:
    """(parts, 2): where each starts and ends within the audio of the chain's utterance."""
    return np.array([part.utterance.span for part in chain.parts if part.utterance]) - chain.utterance.offset


def joins(chain: Chain) -> Floats:
    spans = part_spans(chain)
    return (spans[:-1, 1] + spans[1:, 0]) / 2
