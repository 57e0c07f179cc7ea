"""How one stream is matched."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.errors import ConfigError
from recognizer.matching.batch import Batch
from recognizer.matching.costs import DISTANCES
from recognizer.matching.steps import STEPS, accumulate

MOST_CELLS = 1_000_000  # of one batch, so that its matrices stay in the processor's cache


@dataclass(frozen=True)
class Warping:
    """A frame distance and a step pattern, by their names in DISTANCES and STEPS."""

    distance: str = "cosine"
    steps: str = "symmetric"
    band: float = 1.0  # how far the path may stray from the diagonal, as a share of the length
    normalised: bool = True  # divide by n + m, so that short templates have no advantage

    def __post_init__(self) -> None:
        for kind, name, known in ("distance", self.distance, DISTANCES), ("step pattern", self.steps, STEPS):
            if name not in known:
                raise ConfigError(f"There is no {kind} {name!r}. Choose from: {', '.join(known)}.")
        if not 0 < self.band <= 1:
            raise ConfigError(f"A band width of {self.band} is impossible. Give more than 0, up to 1.")

    def distances(self, heard: Floats, templates: Sequence[Floats]) -> Floats:
        """The distance to each template; infinite where the steps or the band allow no path."""
        found = np.empty(len(templates), np.float32)
        lengths = np.array([len(template) for template in templates])
        longest_first = np.argsort(-lengths)
        while len(longest_first):
            count = max(1, MOST_CELLS // (len(heard) * lengths[longest_first[0]]))
            some, longest_first = longest_first[:count], longest_first[count:]
            batch = Batch.of([templates[index] for index in some])
            found[some] = self.ends(self.accumulated(self.local(heard, batch), batch.lengths), batch.lengths)
        return found

    def local(self, heard: Floats, batch: Batch) -> Floats:
        """Frame distances, (heard frames, template frames, templates)."""
        frames, lanes, values = batch.vectors.shape
        costs = DISTANCES[self.distance](heard.astype(np.float32), batch.vectors.reshape(-1, values))
        return costs.reshape(len(heard), frames, lanes)

    def accumulated(self, local: Floats, lengths: Integers) -> Floats:
        if self.band < 1:
            rows, columns, _ = local.shape
            along_heard = (np.arange(rows)[:, None, None] + 0.5) / rows
            along_template = (np.arange(columns)[:, None] + 0.5) / lengths
            narrowest = 0.5 / rows + 0.5 / lengths  # any less could leave no path
            stray = np.abs(along_heard - along_template) > np.maximum(self.band, narrowest)
            local = np.where(stray, np.inf, local)
        return accumulate(local, STEPS[self.steps])

    def ends(self, accumulated: Floats, lengths: Integers) -> Floats:
        """Each template's distance, read from its last cell."""
        totals = accumulated[-1, lengths - 1, np.arange(len(lengths))]
        return totals / (len(accumulated) + lengths) if self.normalised else totals
