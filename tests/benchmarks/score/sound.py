"""Reading, cutting and spoiling recordings. It uses nothing of the library that it is to measure."""

from functools import lru_cache

import numpy as np
import soundfile
import soxr

RATE = 16000
FRAME = 160  # 10 ms
LEVEL = 0.05  # of every spliced word
HISS = LEVEL / 50  # the room's own, 34 dB under it


def load(path):
    """One channel, at RATE."""
    samples, rate = soundfile.read(path, always_2d=True)
    return soxr.resample(samples.mean(1), rate, RATE) if rate != RATE else samples.mean(1)


def save(path, samples):
    soundfile.write(path, samples / max(1.0, np.abs(samples).max()), RATE, subtype="PCM_16")
    return path


def copies(files, scratch, change=lambda samples: samples):
    """Under names that do not give the word away."""
    return [save(scratch / f"{number}.wav", change(load(file))) for number, file in enumerate(files)]


def seconds_in(files):
    return sum(soundfile.info(file).duration for file in files)


def frame_powers(samples, size=FRAME):
    return np.square(samples[: len(samples) // size * size]).reshape(-1, size).mean(1)


def speech_power(samples):
    """The mean power of the 25 ms frames within 25 dB of the loudest."""
    power = frame_powers(samples, 400)
    return float(power[power > power.max() / 316].mean())


def runs(frames, apart):
    """Frame numbers, split wherever two are more than `apart`."""
    return np.split(frames, np.flatnonzero(np.diff(frames) > apart) + 1)


def looped(samples, length, rng):
    return np.resize(np.roll(samples, rng.integers(len(samples))), length)


def noise(files, length, power, rng):
    samples = looped(load(files[rng.integers(len(files))])[RATE:-RATE], length, rng)
    return samples * np.sqrt(power / np.square(samples).mean())


def through_room(samples, response):
    """Reverberate, pass 250 to 4500 Hz as a cheap microphone does, and drop 8 dB."""
    response = response[max(0, np.abs(response).argmax() - 16) :]
    size = 2 * (len(samples) + len(response))
    s = 1j * np.fft.rfftfreq(size, 1 / RATE)
    high, low = s / 250, s / 4500
    band = high**2 / (high**2 + 2**0.5 * high + 1) / (low**2 + 2**0.5 * low + 1)
    heard = np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(response, size) * band)
    heard = heard[: len(samples) + RATE // 5]
    return heard * 0.4 * np.abs(samples).max() / np.abs(heard).max()


def trimmed(file):
    """The word alone, at LEVEL: its loudest stretch, with whatever follows within 180 ms."""
    samples = load(file)
    samples = samples - samples.mean()
    power = np.convolve(frame_powers(samples), np.ones(5) / 5, "same")
    threshold = max(power.max() / 300, min(8 * np.percentile(power, 10), power.max() / 50))
    run = max(runs(np.flatnonzero(power > threshold), 18), key=lambda run: power[run].sum())
    word = samples[run[0] * FRAME : (run[-1] + 1) * FRAME]
    from_edge = np.minimum(np.arange(len(word)), np.arange(len(word))[::-1])
    return word * np.minimum(1, from_edge / 80) * LEVEL / np.sqrt(speech_power(np.pad(word, 400)))


@lru_cache(maxsize=4)
def unbroken(file):
    """Five minutes at LEVEL with the long pauses cut out, as a broadcast has none."""
    samples = load(file)[: 600 * RATE]
    power = frame_powers(samples)
    near_sound = np.convolve(power > np.percentile(power, 90) / 30, np.ones(21), "same") > 0
    samples = samples[: len(power) * FRAME].reshape(-1, FRAME)[near_sound].ravel()[: 300 * RATE]
    return samples * LEVEL / np.sqrt(np.square(samples).mean())


def clicks_in(samples):
    """Each loud click, from 20 ms before its start to 120 ms after."""
    power = frame_powers(samples)
    starts = [run[0] for run in runs(np.flatnonzero(power > power.max() / 10), 15) if run[-1] - run[0] < 8]
    samples = samples * 6 * LEVEL / np.abs(samples).max()
    return [samples[(at - 2) * FRAME : (at + 12) * FRAME] for at in starts if 2 <= at < len(power) - 12]
