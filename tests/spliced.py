"""Streams spliced from the demo's synthetic speech, and what a listener makes of them."""

import numpy as np

from recognizer import Audio, Listener
from tests.demo_takes import sample
from tests.signals import blocks

RATE = 16000


def speech(audio):
    """Without its margins: from the first loud sample to the last."""
    samples = audio.resampled(RATE).samples
    loud = np.flatnonzero(np.abs(samples) > 0.03 * np.abs(samples).max())
    return samples[loud[0] : loud[-1]]


def samples_of(part):
    if isinstance(part, str):
        return speech(sample(part))
    return np.zeros(round(part * RATE)) if np.isscalar(part) else part


def in_a_row(*parts):
    """Words, samples, and pauses in seconds, over a quiet background."""
    samples = np.concatenate([samples_of(part) for part in parts])
    return Audio((samples + np.random.default_rng(0).normal(0, 3e-4, len(samples))).astype(np.float32), RATE)


def starts(*parts):
    return np.cumsum([0, *(len(samples_of(part)) / RATE for part in parts)])


def listened(recognizer, audio, block=480):
    listener = Listener(recognizer)
    return [result for each in blocks(audio, block) for result in listener.push(each)] + listener.finish()


def words(results):
    return [each.word for each in results]
