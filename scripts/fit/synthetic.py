"""Synthetic speech from espeak-ng: made-up words in families that differ by one sound."""

import io
import subprocess

import numpy as np
import soundfile
import soxr

from recognizer.arrays import Floats

RATE = 16000
LANGUAGES = (
    "es",
    "it",
    "de",
    "pl",
    "fi",
    "tr",
    "sw",
    "id",
    "cs",
    "fr",
    "en-us",
    "nl",
    "hu",
    "pt",
    "sv",
    "ro",
)
VOICES = (*(f"m{n}" for n in range(1, 8)), *(f"f{n}" for n in range(1, 6)), "klatt", "klatt2", "klatt3")
CONSONANTS = (*"bdfghjklmnprstvz", "sh", "ch", "st", "kr", "pl", "")
VOWELS = (*"aeiouaeiou", "ai", "au", "oi", "ia")


def family(size: int, rng: np.random.Generator) -> list[str]:
    """Words of one to three syllables, each one sound away from an earlier one."""
    slots = [CONSONANTS, VOWELS] * int(rng.choice([1, 2, 2, 3])) + [(*"nstklmrf", "", "", "")]
    words = [[str(rng.choice(slot)) for slot in slots]]
    while len(words) < size:
        word, place = list(words[rng.integers(len(words))]), rng.integers(len(slots))
        word[place] = str(rng.choice(slots[place]))
        if word not in words:
            words.append(word)
    return ["".join(word) for word in words]


def spoken(words: list[str], voice: str, speed: int, pitch: int, ending: str = ".") -> list[Floats]:
    """Each word alone, at 16 kHz with no margins. One call says them all, as starting espeak-ng is slow."""
    text = '<break time="1500ms"/>'.join(f"<s>{word}{ending}</s>" for word in words)
    command = ["espeak-ng", "-m", "--stdout", "-v", voice, "-s", str(speed), "-p", str(pitch), text]
    samples, rate = soundfile.read(io.BytesIO(subprocess.check_output(command)), dtype="float32")
    sounding = np.flatnonzero(np.abs(samples) > 0.002)
    parts = np.split(sounding, np.flatnonzero(np.diff(sounding) > 0.5 * rate) + 1)
    if len(parts) != len(words):
        raise RuntimeError(f"espeak-ng's voice {voice} gave {len(parts)} sounds for {len(words)} words")
    return [soxr.resample(samples[part[0] : part[-1] + 1], rate, RATE) for part in parts]
