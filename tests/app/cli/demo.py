"""The demo's synthetic speech, as the command line's tests use it."""

import numpy as np

from app import demo
from recognizer.audio import Audio, read_audio, write_wav
from tests.signals import noise

SAMPLES = demo.samples()


def spoken(path, *words):
    """Write the words, each in the middle of 3 s of a quiet room."""
    clips = [read_audio(SAMPLES[word]).resampled(16_000).samples for word in words]
    samples = np.random.default_rng(0).normal(0, 3e-4, (len(clips), 48_000)).astype(np.float32)
    for slot, clip in zip(samples, clips, strict=True):
        slot[24_000 - len(clip) // 2 :][: len(clip)] += clip
    write_wav(path, Audio(samples.ravel(), 16_000))
    return path


def breath(*words, gap_s=0.04):
    """The words run together, with 2 s of a quiet room before and 1 s after; and where each lies."""
    rate, clips, spans, at = 16_000, [], [], 2.0
    for word in words:
        samples = read_audio(SAMPLES[word]).resampled(rate).samples
        loud = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())
        clips.append(np.pad(samples[loud[0] : loud[-1]], (0, round(gap_s * rate))))
        spans.append((at, at + (loud[-1] - loud[0]) / rate))
        at += len(clips[-1]) / rate
    samples = np.pad(np.concatenate(clips), (2 * rate, rate))
    return Audio(samples + noise(len(samples) / rate, rate, 3e-4), rate), spans


def chained(path, *words, gap_s=0.04):
    """Write a `breath`, with half a second of the room on each side."""
    audio, _ = breath(*words, gap_s=gap_s)
    write_wav(path, audio.between(1.5, audio.duration - 0.5))
    return path
