"""What goes on behind the speaker while the network learns: a talker, music, or made-up noise."""

from collections.abc import Callable

import numpy as np
import soxr

from recognizer import dsp
from recognizer.arrays import Floats
from scripts.fit import conditions
from scripts.fit.conditions import RATE, Random

LENGTH = 2**16  # samples
SPEEDS = (0.8, 1.25)


def talker(voices: list[Floats], rng: Random) -> Floats:
    """Neighbouring stretches of talk, with no more pause than a broadcast has."""
    first = rng.integers(len(voices) - 20)
    parts = [np.pad(voice, (0, rng.integers(RATE // 4))) for voice in voices[first : first + 20]]
    return _played(np.concatenate(parts), rng)


def crowd(voices: list[Floats], rng: Random) -> Floats:
    """A cafe: several talkers at several distances."""
    return sum(talker(voices, rng) * rng.uniform(0.3, 1) for _ in range(rng.integers(3, 9)))


def tune(music: Floats, rng: Random) -> Floats:
    """Real music, or made-up notes and drums, of which there are more kinds than the corpus has."""
    if rng.random() < 0.6:
        return _played(music, rng)
    sound, beat = np.zeros(2 * LENGTH, np.float32), int(RATE * rng.uniform(0.1, 0.4))
    for _ in range(rng.integers(2, 5)):
        instrument, root = _instrument(rng), 55 * 2 ** rng.uniform(0, 4)
        held = beat * int(rng.choice([1, 2, 4]))
        for start in range(0, LENGTH, held):
            sound[start : start + held] += instrument(root * 2 ** (rng.integers(13) / 12), held)
    if rng.random() < 0.6:
        decay = np.exp(-(np.arange(LENGTH) % (2 * beat)) / (RATE * rng.uniform(0.01, 0.1)))
        drum = conditions.steady(LENGTH, rng) * decay
        sound[:LENGTH] += drum * sound.std() / drum.std() * rng.uniform(0.3, 1)
    return _placed(sound[:LENGTH], rng)


def texture(rng: Random) -> Floats:
    """Noise whose level wanders in time and frequency: traffic, water, wind, machines."""
    layers = []
    for _ in range(rng.integers(1, 5)):
        knots = np.linspace(0, LENGTH, int(LENGTH / RATE * 2 ** rng.uniform(0, 5)))
        swell = np.exp(np.interp(np.arange(LENGTH), knots, rng.normal(0, rng.uniform(0.1, 0.9), len(knots))))
        layer = np.fft.irfft(np.fft.rfft(conditions.steady(LENGTH, rng)) * conditions.colour(LENGTH, 7, rng))
        layers.append(layer * swell / (layer * swell).std() * rng.uniform(0.3, 1))
    return sum(layers)


def noise(voices: list[Floats], rng: Random) -> Floats:
    kind = rng.random()
    sound = conditions.noise(LENGTH, voices, rng) if kind < 0.5 else _of_power_one(texture(rng))
    if kind > 0.75:
        sound = sound * rng.uniform(0.2, 1) + _of_power_one(crowd(voices, rng))
    if rng.random() < 0.25:
        sound = sound + _placed(conditions.clatter(LENGTH, rng), rng) * rng.uniform(0.3, 1.5)
    return _of_power_one(sound)


def _instrument(rng: Random) -> Callable[[float, int], Floats]:
    partials = rng.exponential(size=8) / np.arange(1, 9) ** rng.uniform(0.3, 2)
    decay_s, vibrato = 10 ** rng.uniform(-1.2, 0.5), rng.choice([0, 0.002]) * rng.random()
    cycle = np.sin(np.outer(np.linspace(0, 2 * np.pi, 1024, endpoint=False), np.arange(1, 9)))

    def note(hz: float, length: int) -> Floats:
        times = np.arange(length) / RATE
        wave = cycle @ (partials * (hz * np.arange(1, 9) < RATE / 2))
        phase = hz * (times + vibrato * np.sin(35 * times) / 3)
        ends = np.minimum(1, np.minimum(times, times[::-1]) / 0.008)
        return wave[(phase * 1024).astype(int) % 1024] * np.exp(-times / decay_s) * ends

    return note


def _played(recording: Floats, rng: Random) -> Floats:
    recording = dsp.at_least(recording, 2 * LENGTH)
    part = recording[rng.integers(len(recording) - 2 * LENGTH + 1) :][: 2 * LENGTH]
    return _placed(soxr.resample(part, RATE, RATE * rng.uniform(*SPEEDS), "LQ")[:LENGTH], rng)


def _placed(sound: Floats, rng: Random) -> Floats:
    """Through a loudspeaker of its own, half the time across a room."""
    spectrum = np.fft.rfft(sound) * conditions.colour(LENGTH, 3, rng)
    if rng.random() < 0.5:
        spectrum *= np.fft.rfft(conditions.room(rng), LENGTH)
    return _of_power_one(np.fft.irfft(spectrum))


def _of_power_one(sound: Floats) -> Floats:
    return (sound / (sound.std() + 1e-9)).astype(np.float32)
