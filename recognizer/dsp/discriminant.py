"""Linear discriminant analysis, with classes taken from aligned frames."""

from collections.abc import Sequence

import numpy as np

from recognizer.arrays import Floats, Integers


def aligned_classes(takes: Sequence[Floats], paths: Sequence[Integers]) -> tuple[Floats, Integers]:
    """The frames of one word's takes, each labelled with the frame of a reference that it aligns to.

    `paths[i]` holds (frame of the reference, frame of `takes[i]`) pairs. Add a different offset
    to each word's labels before joining words.
    """
    vectors = np.concatenate([take[path[:, 1]] for take, path in zip(takes, paths, strict=True)])
    return vectors, np.concatenate([path[:, 0] for path in paths])


def fit_lda(vectors: Floats, classes: Integers, dimensions: int, *, shrinkage: float = 0.01) -> Floats:
    """The (values, dimensions) projection that best separates the classes, best direction first.

    Within a class, the projected vectors have unit variance. `shrinkage` is the share by which
    the within-class covariance is drawn towards a sphere, so that little data still gives an answer.
    """
    _, labels, sizes = np.unique(classes, return_inverse=True, return_counts=True)
    centred = vectors - vectors.mean(axis=0, dtype=np.float64)
    means = np.zeros((len(sizes), vectors.shape[1]))
    np.add.at(means, labels, centred)
    means /= sizes[:, None]
    residuals = centred - means[labels]
    within = residuals.T @ residuals / len(vectors)
    between = (means.T * sizes) @ means / len(vectors)
    sphere = np.eye(len(within)) * (np.trace(within) / len(within) or 1)
    whiten = np.linalg.inv(np.linalg.cholesky((1 - shrinkage) * within + shrinkage * sphere)).T
    _, directions = np.linalg.eigh(whiten.T @ between @ whiten)
    return (whiten @ directions[:, ::-1][:, :dimensions]).astype(np.float32)
