"""Speech that was too loud for its microphone."""

import numpy as np

from recognizer.arrays import Floats

CLIPPED_SHARE = 0.01  # of a word's samples; a few flattened peaks do no harm


def clipped_share(samples: Floats) -> float:
    """Samples at full scale, or in flat runs at the word's extremes: it may have been turned down since."""
    sizes = np.abs(samples)
    at_extreme = sizes > 0.9 * sizes.max(initial=0)
    flat = np.diff(samples, prepend=np.nan) == 0
    return float(np.sum((sizes > 0.99) | (at_extreme & flat))) / max(1, len(samples))
