"""Dynamic time warping: of one pair for inspection, and of many templates at once for search."""

from recognizer.matching.alignment import Alignment, align
from recognizer.matching.costs import DISTANCES
from recognizer.matching.pruning import Pruning
from recognizer.matching.steps import STEPS
from recognizer.matching.warping import Warping

__all__ = ["DISTANCES", "STEPS", "Alignment", "Pruning", "Warping", "align"]
