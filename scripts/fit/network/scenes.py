"""What the network hears while it learns, made afresh at each step, and what it should say."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import soxr
import torch
from torch import Tensor

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.endpoints.frames import FFT, RATE, SHIFT, WINDOW
from recognizer.endpoints.voice import BANDS, LOUDEST, filterbank, loudness
from scripts.fit import conditions
from scripts.fit.conditions import Random
from scripts.fit.network import backgrounds
from scripts.fit.network.teacher import FRAME
from scripts.fit.recordings import Piece

FRAMES = 160  # of 10 ms
SAMPLES = WINDOW + (FRAMES - 1) * SHIFT
CENTRES = np.arange(FRAMES // 2) * FRAME + (WINDOW + SHIFT) / 2  # of the output frames, in samples
PADDED = 40960  # a scene and the longest echo
EARLY = 640  # samples of a room's response that count as the speaker's own sound
ENVELOPE = 14  # cepstra that hold the formants and not the pitch
POOL = 1500


class Source:
    """Pieces of one kind, each with the teacher's directions, and its share of the scenes."""

    def __init__(self, pieces: list[Piece], directions: list[Floats], share: float) -> None:
        self.pieces, self.directions, self.share = pieces, directions, share
        self.levels = [np.sqrt(conditions.speech_power(np.pad(each.samples, 320))) for each in pieces]
        self._by_speaker = defaultdict(list)
        for place, piece in enumerate(pieces):
            self._by_speaker[piece.speaker].append(place)

    def neighbour(self, place: int, rng: Random) -> int:
        """Another piece in the same voice: any of its words, or the talk just before."""
        piece = self.pieces[place]
        return rng.choice(self._by_speaker[piece.speaker]) if piece.word else max(0, place - 1)


class Lesson(NamedTuple):
    bands: Tensor  # (scenes, FRAMES, BANDS): the power heard, where the speaker's loudest frames sum to 1
    own: Tensor  # the speaker's part of that
    directions: Tensor  # (scenes, FRAMES / 2, values); zeros where the speaker is silent


class Scenes:
    def __init__(self, sources: list[Source], voices: list[Floats], music: Floats, rng: Random) -> None:
        self._sources, self._rng = sources, rng
        self._shares = np.array([each.share for each in sources]) / sum(each.share for each in sources)
        # For each kind: its pool, how often it is there, and its least, usual and most decibels down.
        self._backgrounds = (
            ([backgrounds.talker(voices, rng) for _ in range(2 * POOL)], 0.33, (6, 10, 26)),
            ([backgrounds.tune(music, rng) for _ in range(POOL)], 0.15, (4, 9, 24)),
            ([backgrounds.noise(voices, rng) for _ in range(POOL)], 0.35, (2, 8, 26)),
            ([backgrounds.noise(voices, rng) for _ in range(POOL // 5)], 0.8, (25, 35, 55)),
        )
        rooms = torch.tensor(
            np.array([dsp.at_least(conditions.room(rng), RATE) for _ in range(POOL)])
        ).float()
        rooms /= rooms[:, :EARLY].norm(dim=1, keepdim=True)
        self._rooms = torch.stack([torch.fft.rfft(each, PADDED) for each in (rooms, rooms[:, :EARLY])], dim=1)
        self._bank = torch.tensor(filterbank())
        self._hz = np.fft.rfftfreq(FFT, 1 / RATE) @ self._bank.numpy() / self._bank.numpy().sum(axis=0)
        self._microphones = torch.tensor(np.array([self._microphone() for _ in range(4 * POOL)])).float()
        basis = dsp.dct_matrix(BANDS, ENVELOPE)
        basis = basis / np.linalg.norm(basis, axis=0)
        self._smoothing = torch.tensor(basis @ basis.T)
        self._shifts = torch.stack([self._formant_shift(each) for each in np.geomspace(0.9, 1.11, 21)])

    def lesson(self, count: int) -> Lesson:
        rng = self._rng
        voices, directions = map(np.array, zip(*(self._said() for _ in range(count)), strict=True))
        sounds = torch.tensor(voices)[:, None].repeat(1, 2, 1)  # as heard, and the speaker's own part
        roomy = torch.tensor(rng.random(count) < 0.45)
        rooms = self._rooms[rng.integers(POOL, size=int(roomy.sum()))]
        sounds[roomy] = torch.fft.irfft(torch.fft.rfft(sounds[roomy, :1], PADDED) * rooms)[..., :SAMPLES]
        for heard in sounds[:, 0].numpy():
            self._add_background(heard)
        frames = sounds.unfold(2, WINDOW, SHIFT) * torch.tensor(dsp.periodic_hann(WINDOW))
        spectra = torch.view_as_real(torch.fft.rfft(frames, FFT)).square_().flatten(3)
        power = spectra @ self._bank.repeat_interleave(2, 0) + 1e-9
        power *= self._changes_of_voice(power[:, 0].log()).exp()[:, None]
        power *= self._microphones[rng.integers(len(self._microphones), size=count), None, None]
        totals = loudness(power)
        level = totals[:, 0].gather(1, totals[:, 1].topk(LOUDEST).indices).mean(1)
        power /= level[:, None, None, None]
        return Lesson(power[:, 0], power[:, 1], torch.tensor(directions))

    def _said(self) -> tuple[Floats, Floats]:
        """Pieces in one voice, laid backwards from the end: listening stops soon after speech does."""
        rng = self._rng
        source = self._sources[rng.choice(len(self._sources), p=self._shares)]
        place, speed = rng.integers(len(source.pieces)), np.exp(rng.triangular(-0.3, 0, 0.2))
        voice = np.zeros(SAMPLES, np.float32)
        directions = np.zeros((len(CENTRES), source.directions[0].shape[1]), np.float32)
        end = SAMPLES - int(RATE * rng.uniform(0.08, 0.3) * (rng.random() < 0.88))
        earliest, gain = int(RATE * rng.uniform(0, 0.4) * (rng.random() < 0.8)), 1.0
        while end - earliest > RATE // 4:
            piece, wanted = source.pieces[place], source.directions[place]
            length = int(len(piece.samples) / speed)
            if piece.word and length > end and voice.any():
                break
            room = end if piece.word else min(end - earliest, int(RATE * rng.uniform(0.3, 2.5)))
            skipped = int(rng.integers(length - room + 1)) if length > room else 0
            stretch = piece.samples[int(skipped * speed) :][: int(room * speed)]
            samples = soxr.resample(stretch, RATE * speed, RATE, "QQ")[:room]
            start, ramp = end - len(samples), np.arange(len(samples), dtype=np.float32) / 120
            voice[start:end] = (
                samples * np.minimum(1, np.minimum(ramp, ramp[::-1])) * gain / source.levels[place]
            )
            inside = (start <= CENTRES) & (end > CENTRES)
            at = ((CENTRES[inside] - start + skipped) * speed / FRAME - 0.5).clip(0, len(wanted) - 1)
            below, part = at.astype(int), (at % 1)[:, None]
            directions[inside] = (1 - part) * wanted[below] + part * wanted[np.ceil(at).astype(int)]
            end = start - int(
                RATE * (rng.uniform(0, 0.13) if rng.random() < 0.65 else rng.uniform(0.13, 0.7))
            )
            place, gain = source.neighbour(place, rng), 10 ** (rng.normal(0, 2) / 20)
        return voice / np.sqrt(conditions.speech_power(voice) + 1e-12, dtype=np.float32), directions

    def _add_background(self, heard: Floats) -> None:
        rng = self._rng
        level = np.sqrt(conditions.speech_power(heard))
        for pool, chance, down_db in self._backgrounds:
            if rng.random() < chance:
                sound = pool[rng.integers(len(pool))][rng.integers(backgrounds.LENGTH - SAMPLES) :][:SAMPLES]
                heard += np.float32(level * 10 ** (-rng.triangular(*down_db) / 20)) * sound
        if rng.random() < 0.04:
            limit = np.abs(heard).max() * rng.uniform(0.2, 0.7)
            heard.clip(-limit, limit, out=heard)

    def _changes_of_voice(self, logarithms: Tensor) -> Tensor:
        """Formants move apart from the pitch, and now and then the voice whispers."""
        count = len(logarithms)
        changes = logarithms @ self._shifts[self._rng.integers(len(self._shifts), size=count)]
        whispers = torch.tensor(self._rng.random(count) < 0.03)
        voiced = logarithms[whispers]
        breathy = voiced @ self._smoothing - torch.tensor(np.log1p((500 / self._hz) ** 3)).float()
        changes[whispers] = breathy + 0.6 * torch.randn_like(voiced) - voiced
        return changes

    def _formant_shift(self, factor: float) -> Tensor:
        moved = np.array([np.interp(self._hz / factor, self._hz, band) for band in np.eye(BANDS)])
        return self._smoothing @ torch.tensor(moved - np.eye(BANDS)).float()

    def _microphone(self) -> Floats:
        """Each band's gain in power. One in four is a telephone's, with nothing above 4 kHz."""
        rng = self._rng
        gain = conditions.colour(FFT, rng.uniform(1, 5), rng)
        gain *= conditions.microphone(FFT, rng) if rng.random() < 0.6 else 1
        gain = np.interp(self._hz, np.fft.rfftfreq(FFT, 1 / RATE), gain) ** 2
        return gain / (1 + (self._hz / rng.uniform(3500, 4000)) ** 60) if rng.random() < 0.25 else gain
