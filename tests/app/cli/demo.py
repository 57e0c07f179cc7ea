"""The demo's synthetic speech, as the command line's tests use it."""

import numpy as np

from app import demo
from recognizer.audio import Audio, read_audio, write_wav

SAMPLES = demo.samples()


def spoken(path, *words):
    """Write the words, each in the middle of 3 s of a quiet room."""
    clips = [read_audio(SAMPLES[word]).resampled(16_000).samples for word in words]
    samples = np.random.default_rng(0).normal(0, 3e-4, (len(clips), 48_000)).astype(np.float32)
    for slot, clip in zip(samples, clips, strict=True):
        slot[24_000 - len(clip) // 2 :][: len(clip)] += clip
    write_wav(path, Audio(samples.ravel(), 16_000))
    return path
