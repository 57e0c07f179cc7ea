"""The same speech in a changed voice: raised, soft, in another mood, or whispered.

A source-filter vocoder. The spectral envelope is warped and tilted, and the voiced frames get a new source.
Unvoiced frames keep their own, so bursts and hisses stay as they were said.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE
from recognizer.features import pitch
from scripts.fit.conditions import Random

SIZE, HOP = 512, 128
HZ = np.fft.rfftfreq(SIZE, 1 / RATE).astype(np.float32)
WARP_HZ = (0, 500, 1500, 3500, RATE / 2)  # where the first, second and higher formants lie
TILT_HZ = (100, 250, 500, 1000, 2000, 4000, 8000)
PITCH_HZ = (60, 520)


class Manner(NamedTuple):
    """How a voice differs from its usual self."""

    semitones: float = 0.0
    range: float = 1.0  # of the pitch, as a multiple of the usual
    drift: float = 0.0  # semitones of intonation that the original did not have
    formants: tuple[float, ...] = (1.0, 1.0, 1.0)  # factors for the first, the second and the rest
    vowels_db: tuple[float, ...] = (0.0,) * len(TILT_HZ)  # the gain of voiced frames, at each of TILT_HZ
    breath: float = 0.0  # the share of noise in the source: 1 is a whisper


def raised(rng: Random) -> Manner:
    """Effort lifts the pitch, opens the jaw, flattens the spectrum, and favours vowels over consonants."""
    effort = rng.uniform(0.3, 1)
    tilt = effort * np.array([-12, -5, 2, 7, 10, 7, 2]) * rng.uniform(0.4, 1.3) + rng.uniform(-2, 4)
    formants = 1 + effort * np.array([0.16, 0.04, 0.01]) * rng.uniform(0, 1.2)
    return _varied(Manner(effort * rng.uniform(3, 11), rng.uniform(0.7, 1.4), 1.0), formants, tilt, rng)


def soft(rng: Random) -> Manner:
    tilt = np.array([3, 1, -2, -6, -9, -8, -4]) * rng.uniform(0.3, 1.3)
    manner = Manner(rng.uniform(-4, 1), rng.uniform(0.4, 1), 0.7, breath=rng.uniform(0, 0.4))
    return _varied(manner, np.array([rng.uniform(0.92, 1.02), 1, 1]), tilt, rng)


def moody(rng: Random) -> Manner:
    """Another height and tune; a smile shortens the vocal tract, and a pout lengthens it."""
    manner = Manner(rng.uniform(-6, 9), rng.uniform(0.5, 1.7), rng.uniform(0.5, 2.5), breath=rng.random() / 5)
    return _varied(manner, np.full(3, rng.uniform(0.95, 1.07)), rng.normal(0, 2.5, len(TILT_HZ)), rng)


def whispered(rng: Random) -> Manner:
    """The open glottis lifts and damps the low formants, and vowels become as soft as consonants."""
    tilt = np.array([-26, -22, -12, -2, 4, 5, 4]) * rng.uniform(0.6, 1.3) - rng.uniform(2, 12)
    formants = 1 + np.array([0.35, 0.1, 0.03]) * rng.uniform(0.2, 1.2)
    return _varied(Manner(breath=1.0), formants, tilt, rng)


def any_manner(rng: Random) -> Manner:
    return (raised, soft, moody, whispered)[rng.choice(4, p=[0.35, 0.15, 0.33, 0.17])](rng)


def _varied(manner: Manner, formants: Floats, tilt: Floats, rng: Random) -> Manner:
    formants, tilt = formants * rng.normal(1, 0.015, 3), tilt + rng.normal(0, 1.5, len(tilt))
    return manner._replace(formants=tuple(formants), vowels_db=tuple(tilt))


class Vocoder:
    """Analyses a piece of speech once, to say it again in any manner, at the same pace and power."""

    def __init__(self, samples: Floats) -> None:
        self._samples = samples
        spectra = _transformed(samples)
        power = np.square(np.abs(spectra))
        self._semitones, self._voicing = _pitch_of(samples, power)
        self._envelope = _smoothed(power, np.maximum(100 * 2 ** (self._semitones / 12), 110))
        self._source = spectra / np.sqrt(self._envelope)

    def said(self, manner: Manner, rng: Random) -> Floats:
        length, voicing = len(self._samples), self._voicing[:, None]
        noise = _transformed(rng.standard_normal(length, np.float32)) / np.float32(np.sqrt(SIZE * 3 / 8))
        pulses = _transformed(_pulses(self._new_pitch(manner, rng), length)) / np.float32(
            np.sqrt(SIZE * 3 / 8)
        )
        breath = np.clip(np.float32(manner.breath) * (0.2 + HZ / 1500) + np.square(HZ / 7500), 0.003, 1)
        if manner.breath == 1:
            source = noise
        else:
            made = np.sqrt(1 - breath) * pulses + np.sqrt(breath) * noise
            source = np.sqrt(voicing) * made + np.sqrt(1 - voicing) * self._source
        # Whatever is loudest low down was voiced, even where no pitch was found in it.
        sonorant = np.maximum(
            voicing, self._envelope[:, HZ < 1200].sum(1)[:, None] / self._envelope.sum(1)[:, None]
        )
        gain = 10 ** (sonorant * np.interp(HZ, TILT_HZ, manner.vowels_db).astype(np.float32) / 20)
        changed = _waveform(source * np.sqrt(self._warped(manner.formants)) * gain)[:length]
        return changed * (self._samples.std() / (changed.std() + 1e-12))

    def _new_pitch(self, manner: Manner, rng: Random) -> Floats:
        usual, frames = np.average(self._semitones, weights=self._voicing + 1e-6), len(self._semitones)
        knots = np.linspace(0, frames, 2 + frames * HOP * 4 // RATE)
        drift = np.interp(np.arange(frames), knots, rng.normal(0, manner.drift, len(knots)))
        semitones = usual + manner.semitones + manner.range * (self._semitones - usual) + drift
        return np.clip(100 * 2 ** ((semitones + rng.normal(0, 0.15, frames)) / 12), *PITCH_HZ)

    def _warped(self, formants: tuple[float, ...]) -> Floats:
        origins = np.interp(HZ, np.multiply(WARP_HZ, (1, *formants, 1)), WARP_HZ) / HZ[1]
        return _between(self._envelope, np.broadcast_to(origins.astype(np.float32), self._envelope.shape))


def _pitch_of(samples: Floats, power: Floats) -> tuple[Floats, Floats]:
    """Each frame's semitones above 100 Hz, carried on through unvoiced frames; and how voiced it is."""
    windows = dsp.frames(np.pad(samples, pitch.WINDOW // 2), pitch.WINDOW, 2 * HOP)
    loudness = power[::2][: len(windows)].sum(axis=1)
    semitones, strengths = pitch.pitches(windows, np.sqrt(loudness / (loudness.max() + 1e-20)) + 1e-6)
    at, frames = 2 * np.arange(len(windows)), np.arange(len(power))
    low = power[:, HZ < 2500].sum(axis=1) / (power.sum(axis=1) + 1e-20)
    voicing = np.interp(np.interp(frames, at, strengths), (0.3, 0.5), (0, 1)) * np.interp(
        low, (0.1, 0.4), (0, 1)
    )
    found = strengths >= min(0.5, strengths.max())
    steady = np.median(dsp.frames(np.pad(semitones[found], 2, "edge"), 5, 1), axis=1)
    return np.interp(frames, at[found], steady), voicing.astype(np.float32)


def _smoothed(power: Floats, pitch_hz: Floats) -> Floats:
    """The mean over one harmonic's width, which leaves no trace of the harmonics (Morise 2015)."""
    sums, half = np.cumsum(power, axis=1, dtype=np.float64), (pitch_hz / HZ[1] / 2)[:, None]
    bins = np.maximum(np.arange(len(HZ)), 2 * half)  # under the first harmonic, the envelope is that one's
    low, high = (np.clip(bins + side * half, 0, len(HZ) - 1) for side in (-1, 1))
    means = (_between(sums, high) - _between(sums, low)) / (high - low)
    return np.maximum(means, 1e-14).astype(np.float32)


def _between(rows: Floats, places: Floats) -> Floats:
    """Each row at its own fractional places."""
    below = np.minimum(places.astype(int), rows.shape[1] - 2)
    lower, upper = (np.take_along_axis(rows, below + step, axis=1) for step in (0, 1))
    return lower + (places - below).astype(rows.dtype) * (upper - lower)


def _pulses(pitch_hz: Floats, length: int) -> Floats:
    """A band-limited pulse train of power 1."""
    hz = np.interp(np.arange(length) / HOP, np.arange(len(pitch_hz)), pitch_hz)
    phase = (np.pi * (np.cumsum(hz / RATE) % 1).clip(1e-4, 1 - 1e-4)).astype(np.float32)
    harmonics = np.floor(RATE / 2 / hz).astype(np.float32)
    return (np.sin((2 * harmonics + 1) * phase) / np.sin(phase) - 1) / np.sqrt(2 * harmonics)


def _transformed(samples: Floats) -> Floats:
    """Frame n is centred on sample n * HOP."""
    return fft.rfft(
        dsp.frames(np.pad(samples, (SIZE // 2, SIZE // 2 + HOP)), SIZE, HOP) * dsp.periodic_hann(SIZE)
    )


def _waveform(spectra: Floats) -> Floats:
    grains = (fft.irfft(spectra) * dsp.periodic_hann(SIZE)).reshape(len(spectra), -1, HOP)
    parts = SIZE // HOP
    joined = sum(np.pad(grains[:, n], ((n, parts - 1 - n), (0, 0))) for n in range(parts))
    return joined.ravel()[SIZE // 2 :].astype(np.float32) / 1.5
