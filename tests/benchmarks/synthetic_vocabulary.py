"""Large vocabularies of synthetic speech: made-up words from espeak-ng, at varied rates and pitches."""

import numpy as np

from recognizer import Audio, Recognizer, Vocabulary
from scripts.fit.conditions import RATE, noise, speech_power
from scripts.fit.synthetic import distinct, family, spoken

VOICE = "en-us"
MARGIN = RATE // 3
TOGETHER = 50  # words in one call, which share a rate and a pitch


def distinct_words(count, rng):
    """No two are pronounced alike, though many are one sound apart."""
    spellings = list(dict.fromkeys(family(1, rng)[0] for _ in range(2 * count + 100)))
    return distinct(spellings, VOICE)[:count]


def said(words, rng, noise_db=(25, 40)):
    """Each word once, with margins, in noise that is so many dB down."""
    for first in range(0, len(words), TOGETHER):
        sounds = spoken(
            words[first:][:TOGETHER], VOICE, int(rng.integers(130, 191)), int(rng.integers(35, 66))
        )
        background = noise(4 * RATE, sounds, rng)
        for sound in sounds:
            level = np.sqrt(speech_power(sound)) * 10 ** (-rng.uniform(*noise_db) / 20)
            padded = np.pad(sound, MARGIN)
            mixed = padded + level * background[rng.integers(RATE) :][: len(padded)]
            yield Audio((np.rint(mixed * 16384) / 32768).astype(np.float32), RATE)


def build(path, words, rng, takes=3):
    """With the default engine's features cached."""
    with Vocabulary.open(path, create=True) as vocabulary:
        for _ in range(takes):
            with vocabulary.edit("Add takes"):
                for word, audio in zip(words, said(words, rng), strict=True):
                    vocabulary.add_take(word, audio)
        Recognizer(vocabulary).refresh()
