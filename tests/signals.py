"""Signals whose properties are known by construction."""

from itertools import cycle

import numpy as np
from hypothesis import strategies as st

from recognizer.audio import Audio

block_sizes = st.lists(st.integers(40, 9000), min_size=1, max_size=5).map(lambda sizes: [1, 0, *sizes])


def in_blocks(values, sizes):
    """Consecutive pieces, of each size in turn."""
    start = 0
    for size in cycle(sizes):
        if start >= len(values):
            return
        yield values[start : start + size]
        start += size


def detected(rule, samples, sizes=(10**9,)):
    """The spans and the trace that an endpoint rule finds in a stream."""
    detector = rule.detector()
    found = [*map(detector.push, in_blocks(samples, sizes)), detector.finish()]
    return [span for each in found for span in each.spans], np.concatenate([each.trace for each in found])


def tone(hz, seconds, rate, level=0.5):
    return (level * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)).astype(np.float32)


def noise(seconds, rate, level=0.1, seed=0):
    return np.random.default_rng(seed).normal(0, level, round(seconds * rate)).astype(np.float32)


def bursts(spans, seconds, rate, background=0.0):
    """A loud 900 Hz tone during each (start, end), over white noise."""
    times = np.arange(round(seconds * rate)) / rate
    sounding = np.any([(start <= times) & (times < end) for start, end in spans], axis=0)
    return tone(900, seconds, rate) * sounding + noise(seconds, rate, background)


def vowel(pitch_hz=125, formants=(700, 1200, 2600), seconds=0.3, rate=16000):
    """A pulse train through resonances 80 Hz wide."""
    times = np.arange(round(seconds * rate)) / rate
    samples = (np.arange(len(times)) % round(rate / pitch_hz) == 0).astype(float)
    for hz in formants:
        ringing = np.exp(-np.pi * 80 * times) * np.sin(2 * np.pi * hz * (times + 1 / rate))
        samples = np.convolve(samples, ringing)[: len(times)]
    return (0.5 * samples / np.abs(samples).max()).astype(np.float32)


def blocks(audio, size):
    return [Audio(audio.samples[at : at + size], audio.rate) for at in range(0, len(audio.samples), size)]
