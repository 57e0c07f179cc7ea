"""The recordings that the embedding is fitted on."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer import read_audio
from recognizer.arrays import Floats
from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.endpoints.bounds import RATE
from scripts.fit import synthetic


class Spoken(NamedTuple):
    word: str
    speaker: str
    samples: Floats


def real_words(corpus: Path) -> list[Spoken]:
    """From SPEAKER/WORD/TAKE.flac, with margins of at most 0.3 s."""
    words = []
    for file in sorted(corpus.glob("*/*/*.flac")):
        audio = read_audio(file).resampled(RATE)
        if span := AdaptiveRule().locate(audio):
            samples = audio.between(span.start - 0.3, span.end + 0.3).samples
            words.append(Spoken(file.parent.name, file.parents[1].name, samples))
    return words


def synthetic_words(rng: np.random.Generator) -> list[Spoken]:
    """Two sets of 48 made-up words for each language, each set in four voices."""
    words = []
    for number, language in enumerate(synthetic.LANGUAGES * 2):
        names = list(dict.fromkeys(word for _ in range(12) for word in synthetic.family(4, rng)))
        for voice in rng.choice(synthetic.VOICES, 4, replace=False):
            speed, pitch, ending = (
                int(rng.integers(115, 190)),
                int(rng.integers(25, 80)),
                rng.choice([*".!,"]),
            )
            sounds = synthetic.spoken(names, f"{language}+{voice}", speed, pitch, ending)
            for name, samples in zip(names, sounds, strict=True):
                words.append(Spoken(f"{number} {name}", str(voice), np.pad(samples, 2400)))
    return words
