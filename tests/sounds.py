"""Synthetic clicks, pops, hisses and whistles. Each `seed` is another go by the same mouth."""

import numpy as np

from recognizer.audio import Audio
from tests.signals import noise

RATE = 16000


def _ringing(resonances, seconds, rate, seed, level):
    """Damped resonances, which fall by 40 dB in `seconds`."""
    rng = np.random.default_rng(seed)
    seconds *= rng.uniform(0.85, 1.15)
    times = np.arange(round(1.5 * seconds * rate)) / rate
    waves = (
        np.sin(2 * np.pi * hz * rng.uniform(0.96, 1.04) * times) / n for n, hz in enumerate(resonances, 1)
    )
    samples = sum(waves) * 100 ** (-times / seconds)
    return level * rng.uniform(0.8, 1.2) * samples / np.abs(samples).max()


def click(seed=0, rate=RATE, level=0.4, seconds=0.025):
    return _ringing((1500, 2900), seconds, rate, seed, level)


def pop(seed=0, rate=RATE, level=0.4, seconds=0.06):
    return _ringing((280, 750), seconds, rate, seed, level)


def _held(samples, rate, level):
    edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1]) / (0.01 * rate)
    return level * np.minimum(edge, 1) * samples / samples.std()


def hiss(seed=0, rate=RATE, level=0.05, seconds=0.3, hz=6000):
    """Like "sss"; about 3000 Hz makes it "shh"."""
    white = noise(seconds, rate, seed=seed + 1000)
    shape = 1 / (1 + ((np.fft.rfftfreq(len(white), 1 / rate) - hz) / (0.2 * hz)) ** 4)
    return _held(np.fft.irfft(np.fft.rfft(white) * shape, len(white)), rate, level)


def whistle(seed=0, rate=RATE, level=0.1, seconds=0.4, hz=(1200, 2000)):
    glide = np.linspace(*hz, round(seconds * rate)) * np.random.default_rng(seed).uniform(0.97, 1.03)
    return _held(np.sin(2 * np.pi * np.cumsum(glide) / rate), rate, level)


def scene(seconds, sounds, rate=RATE, background=3e-4, seed=0):
    """A quiet room, with the samples of each of `sounds` from the moment that is its key."""
    samples = noise(seconds, rate, background, seed)
    for moment, sound in sounds.items():
        part = samples[round(moment * rate) :][: len(sound)]
        part += sound[: len(part)]
    return Audio(samples, rate)


def alone(sound, rate=RATE):
    return scene(len(sound) / rate + 0.8, {0.5: sound}, rate)


def enrol_sound(vocabulary, word, make, rate=RATE):
    for seed in (1, 2, 3):
        vocabulary.add_take(word, alone(make(seed, rate), rate))
