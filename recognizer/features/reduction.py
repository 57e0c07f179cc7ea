"""Early feature vector reduction (Köhler, 2004): fewer, weighted frames where little changes."""

from dataclasses import replace

import numpy as np

from recognizer.features.front_end import Features


def reduced(features: Features, threshold: float) -> Features:
    """Merge each run of frames whose sum((x[i] - y[i])^2 / i) from its first stays under `threshold`."""
    if not threshold:
        return features
    vectors, weights = features.vectors, features.frame_weights
    importance = 1 / np.arange(1, vectors.shape[1] + 1, dtype=np.float32)
    starts = [0]
    for frame in range(1, len(vectors)):
        if np.square(vectors[frame] - vectors[starts[-1]]) @ importance >= threshold:
            starts.append(frame)
    totals = np.add.reduceat(weights, starts)
    return replace(
        features,
        vectors=np.add.reduceat(vectors * weights[:, None], starts) / totals[:, None],
        times=np.add.reduceat(features.times * weights, starts) / totals,
        weights=totals,
    )
