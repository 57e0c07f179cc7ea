"""How one stream is matched."""

from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats
from recognizer.errors import ConfigError
from recognizer.features.front_end import Batch, Features
from recognizer.matching.costs import DISTANCES
from recognizer.matching.steps import STEPS
from recognizer.matching.wavefront import Wavefront


@dataclass(frozen=True)
class Warping:
    """A frame distance and a step pattern, by their names in DISTANCES and STEPS."""

    distance: str = "cosine"
    steps: str = "symmetric"
    band: float = 1.0  # how far the path may stray from the diagonal, as a share of the length
    normalised: bool = True  # divide by the frames' weights, n + m, so that no length has an advantage
    penalty: float = 0.0  # added to the local cost of a step that stretches time

    def __post_init__(self) -> None:
        for kind, name, known in ("distance", self.distance, DISTANCES), ("step pattern", self.steps, STEPS):
            if name not in known:
                raise ConfigError(f"There is no {kind} {name!r}. Choose from: {', '.join(known)}.")
        if not 0 < self.band <= 1:
            raise ConfigError(f"A band width of {self.band} is impossible. Give more than 0, up to 1.")

    def distances(self, heard: Features, batch: Batch) -> Floats:
        """The distance to each template; infinite where the steps or the band allow no path."""
        front = self.wavefront(self.local(heard, batch), heard, batch)
        self.finish(front)
        return front.totals(batch.lengths) / self.divisors(heard, batch)

    def local(self, heard: Features, batch: Batch) -> Floats:
        """Frame distances, (heard frames, template frames, templates)."""
        frames, lanes, values = batch.vectors.shape
        vectors = heard.vectors.astype(np.float32, copy=False)
        return DISTANCES[self.distance](vectors, batch.vectors.reshape(-1, values)).reshape(-1, frames, lanes)

    def wavefront(self, local: Floats, heard: Features, batch: Batch) -> Wavefront:
        if self.band < 1:
            rows, columns, _ = local.shape
            along_heard = (np.arange(rows)[:, None, None] + 0.5) / rows
            along_template = (np.arange(columns)[:, None] + 0.5) / batch.lengths
            narrowest = 0.5 / rows + 0.5 / batch.lengths + 1e-9  # any less could leave no path
            stray = np.abs(along_heard - along_template) > np.maximum(self.band, narrowest)
            local = np.where(stray, np.inf, local)
        return Wavefront(local, heard.frame_weights, batch.weights, STEPS[self.steps], self.penalty)

    def finish(self, front: Wavefront, *, to_trace: bool = False) -> None:
        may_tie = to_trace and not self.penalty  # and rounding must not choose the path
        if not (front.done or may_tie) and self.steps == "symmetric" and self.band == 1:
            front.sweep()
        else:
            front.advance(front.diagonals)

    def divisors(self, heard: Features, batch: Batch) -> Floats:
        total = heard.frame_weights.sum() + batch.weights.sum(axis=0)
        return total if self.normalised else np.ones_like(total)
