"""Finding, choosing and writing recordings."""

import shutil

import numpy as np
import soundfile

from tests.benchmarks.score.sound import RATE


class Unusable(Exception):
    """A source is not as it is published."""


def found(source, pattern, least=1):
    """In the order of their names."""
    files = sorted(source.glob(pattern))
    if len(files) < least:
        raise Unusable(f"it has {len(files)} of {pattern}, and should have {least} or more.")
    return files


def spread(items, count):
    """Evenly, from the first to the last."""
    return [items[int(place)] for place in np.linspace(0, len(items) - 1, min(count, len(items)))]


def made_ready(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def copy(file, path):
    shutil.copyfile(file, made_ready(path))


def to_flac(file, path):
    """With the same samples and rate."""
    soundfile.write(made_ready(path), *soundfile.read(file, dtype="int16"))


def write(path, samples):
    """As FLAC or Opus, by its suffix."""
    kind = {"format": "OGG", "subtype": "OPUS"} if path.suffix == ".opus" else {}
    with soundfile.SoundFile(made_ready(path), "w", RATE, 1, **kind) as file:
        for start in range(0, len(samples), RATE):  # libsndfile's Ogg writer can crash on a long block
            file.write(np.clip(samples[start : start + RATE], -1, 1))
