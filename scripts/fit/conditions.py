"""Made-up rooms, microphones and noises. No recorded one is used, so all of those remain fair tests."""

from copy import copy
from typing import Self

import numpy as np
import soxr

from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE

SIZE = 49152  # samples: the longest word with its margins and echo
MARGIN = 5600  # samples on each side of a disturbed word
Random = np.random.Generator


def speech_power(samples: Floats) -> float:
    """The mean power of the louder frames."""
    power = np.square(samples[: len(samples) // 320 * 320]).reshape(-1, 320).mean(axis=1)
    return float(power[power >= power.max() / 300].mean())


def colour(size: int, depth_db: float, rng: Random) -> Floats:
    """A smooth random frequency response, for an rfft of `size` samples."""
    octaves = np.log2(np.fft.rfftfreq(size, 1 / RATE) + 60)
    knots = np.linspace(octaves[0], octaves[-1], rng.integers(3, 12))
    return 10 ** (np.interp(octaves, knots, rng.normal(0, depth_db, len(knots))) / 20)


def room(rng: Random) -> Floats:
    """An impulse response: the direct sound, echoes that thicken, and a tail whose bands die unevenly."""
    decay_s = np.exp(rng.uniform(np.log(0.18), np.log(1.25)))
    times = np.arange(int(min(0.8 * decay_s, 0.9) * RATE)) / RATE
    octaves = np.log2(np.fft.rfftfreq(len(times), 1 / RATE) / 125 + 0.1)
    bands = np.array([np.interp(octaves, np.arange(7), each) for each in np.eye(7)])
    density = np.minimum(1, 0.01 + np.square(times / rng.uniform(0.01, 0.08)))
    echoes = rng.normal(size=len(times)) * (rng.random(len(times)) < density) / np.sqrt(density)
    decays_s = decay_s * np.exp(rng.normal(0, 0.12, 7) - rng.uniform(0, 0.16) * (np.arange(7) - 2))
    parts = np.fft.irfft(np.fft.rfft(echoes) * bands, len(times)) * 1000 ** (-times / decays_s[:, None])
    tail = 10 ** ((rng.normal(0, 2, 7) - rng.uniform(0, 1.5) * np.arange(7)) / 20) @ parts
    tail[: rng.integers(16, 200)] = 0
    tail *= 10 ** (rng.uniform(-12, 11) / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return tail


def microphone(size: int, rng: Random) -> Floats:
    hz = np.fft.rfftfreq(size, 1 / RATE) + 1
    low, high = rng.uniform(30, 420), rng.uniform(3000, 9000)
    return colour(size, 3.5, rng) / np.sqrt((1 + (low / hz) ** 4) * (1 + (hz / high) ** 6))


def steady(length: int, rng: Random) -> Floats:
    tilt = (np.fft.rfftfreq(length, 1 / RATE) + 80) ** -rng.uniform(0, 1.3)
    return np.fft.irfft(np.fft.rfft(rng.normal(size=length)) * tilt * colour(length, 5, rng))


def _swelling(length: int, rng: Random) -> Floats:
    knots = np.linspace(0, length, max(2, int(length / RATE * rng.uniform(1, 14))))
    return steady(length, rng) * np.exp(np.interp(np.arange(length), knots, rng.normal(0, 0.45, len(knots))))


def clatter(length: int, rng: Random) -> Floats:
    sound, times = np.zeros(length + 4000), np.arange(4000) / RATE
    for start in rng.integers(0, length, 1 + 2 * length // RATE):
        ring = np.sin(2 * np.pi * np.outer(rng.uniform(300, 6000, 3), times)).sum(axis=0)
        ring += rng.normal(0, rng.uniform(0, 2), len(times))
        sound[start : start + 4000] += rng.exponential() * ring * np.exp(-times / rng.uniform(0.003, 0.05))
    return sound[:length]


def _hum(length: int, rng: Random) -> Floats:
    phase = 2 * np.pi * rng.uniform(45, 300) * np.arange(length, dtype=np.float32) / RATE
    return np.sum([rng.exponential() / k * np.sin(k * phase) for k in range(1, 6)], axis=0)


def _babble(length: int, voices: list[Floats], rng: Random) -> Floats:
    sound = np.zeros(length)
    for _ in range(int(rng.integers(4, 14) * length / RATE) + 1):
        voice = voices[rng.integers(len(voices))][::-1][:length]  # backwards, so that it is no word
        sound[: len(voice)] += voice / np.abs(voice).max() * rng.uniform(0.3, 1)
        sound = np.roll(sound, rng.integers(length))
    return sound


def noise(length: int, voices: list[Floats], rng: Random) -> Floats:
    """A background of power 1."""
    layers = [(steady if rng.random() < 0.5 else _swelling)(length, rng)]
    layers += [make(length, rng) for make, chance in ((clatter, 0.3), (_hum, 0.15)) if rng.random() < chance]
    if rng.random() < 0.35:
        layers.append(_babble(length, voices, rng))
    mix = np.sum([layer / layer.std() * rng.uniform(0.3, 1) for layer in layers], axis=0)
    return mix / mix.std()


class Drawn:
    """A large pool of sounds, which its users share while each draws with a generator of its own."""

    _rng: Random

    def drawing_on(self, rng: Random) -> Self:
        twin = copy(self)
        twin._rng = rng
        return twin


class Conditions(Drawn):
    """Pools of rooms, microphones and noises, as making one takes longer than using it."""

    def __init__(self, voices: list[Floats], rng: Random, pool: int = 400) -> None:
        self._rng = rng
        self._rooms = [np.fft.rfft(room(rng), SIZE).astype(np.complex64) for _ in range(pool)]
        self._microphones = [microphone(SIZE, rng).astype(np.float32) for _ in range(pool)]
        self._noises = [noise(2 * SIZE, voices, rng).astype(np.float32) for _ in range(pool)]

    def disturbed(self, word: Floats, stretch: float = 0.12) -> tuple[Floats, Floats]:
        """The word from a slightly different throat; and the same in another room, microphone or noise."""
        rng = self._rng
        word = soxr.resample(word, RATE, RATE * rng.uniform(1 - stretch, 1 + stretch), "QQ")
        word = np.pad(word, MARGIN)[:SIZE]
        spectrum = np.fft.rfft(word, SIZE)
        for responses, chance in (self._rooms, 0.6), (self._microphones, 0.7):
            if rng.random() < chance:
                spectrum *= responses[rng.integers(len(responses))]
        heard = np.fft.irfft(spectrum)[: len(word)]
        if rng.random() < 0.05:
            heard = np.clip(heard, -0.3 * heard.max(), 0.3 * heard.max())
        if rng.random() < 0.45:
            level = np.sqrt(speech_power(heard)) * 10 ** (-rng.triangular(3, 8, 32) / 20)
            heard += level * self._noises[rng.integers(len(self._noises))][rng.integers(SIZE) :][: len(heard)]
        return word, heard / np.abs(heard).max() / 2
