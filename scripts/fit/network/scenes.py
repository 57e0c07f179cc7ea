"""What the network hears while it learns, made afresh at each step, and what it should say."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import soxr
import torch
from scipy.ndimage import maximum_filter1d
from torch import Tensor

from recognizer import dsp
from recognizer.arrays import Floats, Integers
from recognizer.endpoints.frames import FFT, RATE, SHIFT, WINDOW
from recognizer.endpoints.voice import BANDS, LOUDEST, filterbank, loudness
from scripts.fit import conditions
from scripts.fit.conditions import Random
from scripts.fit.network import backgrounds
from scripts.fit.network.material import UNIT, Example, Material
from scripts.fit.network.teacher import FRAME

FRAMES = 160  # of 10 ms
SAMPLES = WINDOW + (FRAMES - 1) * SHIFT
SLOWEST, FASTEST = 0.5, 1.35  # tempo
PADDED = 49152  # the fastest scene and the longest echo
EARLY = 640  # samples of a room's response that count as the speaker's own sound
ENVELOPE = 14  # cepstra that hold the formants and not the pitch
AGAIN_AFTER = 40  # steps
SHARES = {"talk": 0.59, "piper": 0.25, "espeak": 0.14, "other": 0.02}  # of the scenes
MANNER_SHARES = (0.52, 0.17, 0.14, 0.07, 0.1)  # as it was said; raised, in another mood, soft and whispered


class Lesson(NamedTuple):
    bands: Tensor  # (scenes, FRAMES, BANDS): the power heard, where the speaker's loudest frames sum to 1
    own: Tensor  # the speaker's part of that
    directions: Tensor  # (scenes, FRAMES / 2, values); zeros where the speaker is silent
    misjudged: Tensor  # (scenes, 1, 1): a factor on the level, which the product only estimates


class _Source:
    """Examples of one kind."""

    def __init__(self, examples: list[Example]) -> None:
        self.examples, self._by_speaker = examples, defaultdict(list)
        for place, each in enumerate(examples):
            self._by_speaker[each.speaker].append(place)

    def neighbour(self, place: int, rng: Random) -> int:
        """Another piece in the same voice: any of its words, or the talk just before."""
        others = self._by_speaker[self.examples[place].speaker]
        return others[rng.integers(len(others))] if self.examples[place].is_word else max(0, place - 1)


class Scenes:
    """`pool` is how many of each kind of surroundings are made beforehand."""

    def __init__(self, material: Material, music: Floats, pool: int) -> None:
        rng = np.random.default_rng(0)
        self._scenes = lru_cache(2 * AGAIN_AFTER + 2)(self._made)
        self._sources = [_Source(each) for each in material.values()]
        self._shares = np.array([SHARES[kind] for kind in material]) / sum(SHARES[kind] for kind in material)
        voices = [each.sayings[0] / np.float32(UNIT) for each in material["talk"]]
        # For each kind: its pool, how often it is there, and its least, usual and most decibels down.
        self._backgrounds = (
            ([backgrounds.talker(voices, rng) for _ in range(2 * pool)], 0.3, (6, 10, 26)),
            ([backgrounds.tune(music, rng) for _ in range(pool)], 0.12, (4, 9, 24)),
            ([backgrounds.noise(voices, rng) for _ in range(pool)], 0.33, (2, 10, 26)),
            ([backgrounds.noise(voices, rng) for _ in range(1 + pool // 5)], 0.8, (25, 35, 55)),
        )
        rooms = torch.tensor(
            np.array([dsp.at_least(conditions.room(rng), RATE) for _ in range(2 * pool)])
        ).float()
        rooms /= rooms[:, :EARLY].norm(dim=1, keepdim=True)
        self._rooms = torch.stack([torch.fft.rfft(each, PADDED) for each in (rooms, rooms[:, :EARLY])], dim=1)
        self._bank = torch.tensor(filterbank())
        self._hz = np.fft.rfftfreq(FFT, 1 / RATE) @ self._bank.numpy() / self._bank.numpy().sum(axis=0)
        self._microphones = torch.tensor(np.array([self._microphone(rng) for _ in range(4 * pool)])).float()
        basis = dsp.dct_matrix(BANDS, ENVELOPE)
        basis = basis / np.linalg.norm(basis, axis=0)
        self._smoothing = torch.tensor(basis @ basis.T)
        self._shifts = torch.stack([self._formant_shift(each) for each in np.geomspace(0.9, 1.11, 21)])

    def lesson(self, count: int, step: int) -> Lesson:
        """Making a scene costs as much as learning from it, so each comes again with another microphone."""
        halves = (self._scenes(count // 2, seed) for seed in (step, step + AGAIN_AFTER))
        power, directions = map(torch.cat, zip(*halves, strict=True))
        rng = np.random.default_rng([1, step])
        power *= (power[:, 0].log() @ self._shifts[rng.integers(len(self._shifts), size=count)]).exp()[
            :, None
        ]
        power *= self._microphones[rng.integers(len(self._microphones), size=count), None, None]
        totals = loudness(power)
        power /= totals[:, 0].gather(1, totals[:, 1].topk(LOUDEST).indices).mean(1)[:, None, None, None]
        for scene in power.numpy():
            _clean_up(scene, rng)
        misjudged = torch.tensor(10 ** rng.normal(0, 0.15, (count, 1, 1))).float()
        return Lesson(power[:, 0], power[:, 1], directions, misjudged)

    def _made(self, count: int, seed: int) -> tuple[Tensor, ...]:
        rng = np.random.default_rng([2, seed])
        return tuple(map(torch.stack, zip(*(self._scene(rng) for _ in range(count)), strict=True)))

    def _scene(self, rng: Random) -> tuple[Tensor, Tensor]:
        """(2, FRAMES, BANDS), the power as heard and the speaker's own part; and the directions."""
        starts = _frame_starts(rng)
        voice, directions = self._said(starts, rng)
        sounds = torch.from_numpy(voice).expand(2, -1)
        if rng.random() < 0.47:
            room = self._rooms[rng.integers(len(self._rooms))]
            sounds = torch.fft.irfft(torch.fft.rfft(sounds[0], PADDED) * room)[:, : len(voice)]
        frames = np.zeros((2, FRAMES, FFT), np.float32)
        frames[..., :WINDOW] = dsp.frames(sounds.numpy(), WINDOW, 1)[:, starts]
        heard = frames[0, :, :WINDOW]
        heard += dsp.frames(
            self._background(rng) * np.sqrt(conditions.speech_power(sounds[0].numpy())), WINDOW, SHIFT
        )
        if rng.random() < 0.05:
            limit = np.abs(heard).max() * rng.uniform(0.2, 0.7)
            heard.clip(-limit, limit, out=heard)
        frames[..., :WINDOW] *= dsp.periodic_hann(WINDOW)
        spectra = torch.fft.rfft(torch.from_numpy(frames))
        return (spectra.real.square() + spectra.imag.square()) @ self._bank + 1e-9, torch.from_numpy(
            directions
        )

    def _said(self, starts: Integers, rng: Random) -> tuple[Floats, Floats]:
        """Pieces in one voice, laid backwards from the end: listening stops soon after speech does."""
        source = self._sources[rng.choice(len(self._sources), p=self._shares)]
        place, speed = rng.integers(len(source.examples)), np.exp(rng.triangular(-0.25, 0, 0.2))
        manner = rng.choice(len(MANNER_SHARES), p=MANNER_SHARES) % len(source.examples[place].sayings)
        centres, voice = (starts[::2] + starts[1::2] + WINDOW) / 2, np.zeros(starts[-1] + WINDOW, np.float32)
        directions = np.zeros((len(centres), source.examples[0].directions.shape[1]), np.float32)
        second = RATE * len(voice) / SAMPLES  # of what is heard, in samples of what is said
        end = len(voice) - int(second * rng.uniform(0.06, 0.26) * (rng.random() < 0.88))
        earliest, gain = int(second * rng.uniform(0, 0.35) * (rng.random() < 0.8)), 1.0
        while end - earliest > RATE // 4:
            example = source.examples[place]
            length, wanted = int(example.sayings.shape[1] / speed), example.directions
            if example.is_word and length > end and voice.any():
                break
            room = end if example.is_word else min(end - earliest, int(RATE * rng.uniform(0.3, 2.5)))
            skipped = int(rng.integers(length - room + 1)) if length > room else 0
            stretch = example.sayings[manner, int(skipped * speed) :][: int(room * speed)] / np.float32(UNIT)
            samples = soxr.resample(stretch, RATE * speed, RATE, "QQ")[:room]
            start, ramp = end - len(samples), np.arange(len(samples), dtype=np.float32) / 120
            voice[start:end] += samples * np.minimum(1, np.minimum(ramp, ramp[::-1])) * gain
            inside = (start <= centres) & (end > centres)
            at = ((centres[inside] - start + skipped) * speed / FRAME - 0.5).clip(0, len(wanted) - 1)
            below, part = at.astype(int), (at % 1)[:, None]
            directions[inside] = (1 - part) * wanted[below] + part * wanted[np.ceil(at).astype(int)]
            end = start - int(
                RATE * (rng.uniform(-0.02, 0.1) if rng.random() < 0.7 else rng.uniform(0.1, 0.6))
            )
            place, gain = source.neighbour(place, rng), 10 ** (rng.normal(0, 2) / 20)
        voice[0] += 1e-4  # never nothing at all
        return voice / np.sqrt(conditions.speech_power(voice), dtype=np.float32), directions

    def _background(self, rng: Random) -> Floats:
        """For speech of power 1."""
        sound = np.zeros(SAMPLES, np.float32)
        for pool, chance, down_db in self._backgrounds:
            if rng.random() < chance:
                part = pool[rng.integers(len(pool))][rng.integers(backgrounds.LENGTH - SAMPLES) :][:SAMPLES]
                sound += np.float32(10 ** (-rng.triangular(*down_db) / 20)) * part
        return sound

    def _formant_shift(self, factor: float) -> Tensor:
        """What to add to the bands' logarithms, to move the formants and leave the pitch."""
        moved = np.array([np.interp(self._hz / factor, self._hz, band) for band in np.eye(BANDS)])
        return self._smoothing @ torch.tensor(moved - np.eye(BANDS)).float()

    def _microphone(self, rng: Random) -> Floats:
        """Each band's gain in power. One in five is a telephone's, with nothing above 4 kHz."""
        gain = conditions.colour(FFT, rng.uniform(1, 5), rng)
        gain *= conditions.microphone(FFT, rng) if rng.random() < 0.6 else 1
        gain = np.interp(self._hz, np.fft.rfftfreq(FFT, 1 / RATE), gain) ** 2
        return gain / (1 + (self._hz / rng.uniform(3500, 4000)) ** 60) if rng.random() < 0.2 else gain


def _frame_starts(rng: Random) -> Integers:
    """Frames that lie closer than 10 ms make the speech slower, at the same pitch. The tempo wavers."""
    usual = rng.normal(0, 0.08) if rng.random() < 0.65 else rng.uniform(np.log(SLOWEST), np.log(FASTEST))
    wavering = np.interp(
        np.arange(FRAMES - 1), np.linspace(0, FRAMES, 16), rng.normal(0, rng.uniform(0, 0.3), 16)
    )
    tempo = np.exp(usual + wavering).clip(0.8 * SLOWEST, FASTEST)
    return np.append(0, np.cumsum(SHIFT * tempo)).astype(int)


def _clean_up(scene: Floats, rng: Random) -> None:
    """What a headset or a laptop does: it gates the pauses, or takes steady noise out of each band."""
    heard, lot = scene[0], rng.random()
    if lot < 0.08:
        is_open = loudness(heard) > 10 ** (-rng.uniform(18, 38) / 10)
        held = int(rng.integers(1, 16))
        is_open = maximum_filter1d(is_open, held, origin=(held - 1) // 2)
        scene *= np.where(is_open, 1, 10 ** (-rng.choice([15, 30, 90]) / 10))[:, None]
    elif lot < 0.16:
        floor = np.percentile(heard, 20, axis=0) * rng.uniform(1, 5)
        scene *= np.square(np.maximum(1 - floor / heard, rng.uniform(0.05, 0.4)))
