"""The winner beside the runner-up: why this word?"""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg

from app.comparison import Comparison, nearest_step, path_costs, path_times
from app.phrases import percent
from app.window.views.alignment import parts
from app.window.views.plots import Plot
from app.window.views.theme import GREEN, GREY, PURPLE, brush, pen
from recognizer.matching import Alignment
from recognizer.recognition import Result

WINNER, RUNNER_UP = GREEN, PURPLE


def verdict(result: Result) -> str:
    """The decision in a sentence or two."""
    winner, runner_up = result.candidates[:2]
    outcome = f"Accepted as “{winner.word}”" if result.word else f"Rejected: {result.reason}"
    nearest = "" if result.word else f" “{winner.word}” is nearest."
    lead = _lead(winner.distance, runner_up.distance)
    farther = f"{lead:.0f}% farther" if lead < 1000 else "far behind"
    return f"{outcome} ({percent(result.confidence)} confident).{nearest} “{runner_up.word}” is {farther}."


class RivalsFigure(parts.PathFigure):
    """The cursor runs along the winner's path, and marks the same moment on the runner-up's."""

    rival: Comparison
    _rival_path: Alignment

    def __init__(self) -> None:
        super().__init__("The winner beside the runner-up")
        self.winner = self.place(parts.MarkedMatrix("Time in the first (s)", "Take (s)"), 0, 0)
        self.runner_up = self.place(parts.MarkedMatrix("Time in the first (s)", "Take (s)"), 0, 1)
        self.scale_bar = self.place(parts.ColourScale(x=" "), 0, 2)
        self.costs = self.place(parts.CostPlot(), 1, 0)
        self.costs.set_title("Cost")
        self.costs.costs.setPen(pen(WINNER))
        self.costs.costs.setBrush(brush(WINNER, 0.2))
        self.costs.add_key(WINNER, "—", "winner")
        self.rival_costs = self.costs.curve(RUNNER_UP, dashed=True, name="runner-up")
        self.votes = self.place(
            Plot("What each stream says", x="The runner-up is farther by (%)"), 1, 1, 1, 2
        )
        self.votes.getAxis("left").setWidth(None)
        self.votes.invertY()
        self.votes.rule(GREY)
        self.bars = pg.BarGraphItem(x0=0, width=[0], y=[0], height=0.6, pen=pg.mkPen(None))
        self.votes.addItem(self.bars)
        self.ci.setSpacing(8)
        self.share(rows=(5, 3), columns=(1, 1, 0))
        self.point_with(self.winner, self.at_point)
        self.point_with(self.runner_up, self.at_first)
        self.point_with(self.costs, self.at_first)

    def draw(self, comparison: Comparison, stream: str, accumulated: bool) -> None:
        self._rival_path = self.rival.alignments[stream]
        levels = parts.cost_levels(self.alignment, self._rival_path, accumulated=accumulated)
        self.scale_bar.show_levels(levels)
        for plot, role, each in (
            (self.winner, "Winner", comparison),
            (self.runner_up, "Runner-up", self.rival),
        ):
            plot.set_title(f"{role}: {each.second.label}")
            plot.name_axis(
                "bottom", f"Time in the first (s); {stream} distance {each.alignments[stream].distance:.3g}"
            )
            plot.show_alignment(each.alignments[stream], accumulated, levels)
        self.costs.show_costs(self.alignment, self._rival_path)
        self.rival_costs.setData(
            path_times(self._rival_path)[:, 0], path_costs(self._rival_path), antialias=True
        )
        self._draw_votes(comparison)

    def draw_cursor(self) -> None:
        first, second = self.moments()
        self.winner.mark(first, second)
        self.runner_up.mark(*path_times(self._rival_path)[nearest_step(self._rival_path, first=first)])
        self.costs.moment.setValue(first)

    def at_rival(self, seconds: float) -> int:
        """The step whose moment in the first signal matches this one in the runner-up."""
        step = nearest_step(self._rival_path, second=seconds)
        return self.at_first(path_times(self._rival_path)[step, 0])

    def _draw_votes(self, winner: Comparison) -> None:
        leads = {
            name: _lead(alignment.distance, self.rival.alignments[name].distance)
            for name, alignment in winner.alignments.items()
        }
        if len(leads) > 1:
            leads["together"] = _lead(winner.distance, self.rival.distance)
        widths = np.array(list(leads.values()))
        brushes = [brush(WINNER if lead >= 0 else RUNNER_UP) for lead in widths]
        self.bars.setOpts(width=widths, y=np.arange(len(leads)), brushes=brushes)
        self.votes.getAxis("left").setTicks([list(enumerate(leads))])
        self.votes.setRange(
            xRange=(min(0, widths.min()), max(10, widths.max())), yRange=(-0.5, max(2, len(leads)) - 0.5)
        )


def _lead(winner: float, runner_up: float) -> float:
    """How much farther the runner-up is, in per cent, up to 1000: a take can be its own copy."""
    winner, runner_up = np.clip([winner, runner_up], 1e-9, 1e9)
    return min(1000.0, 100 * (runner_up / winner - 1))
