"""Small made-up recordings, for tests in which the sound itself does not matter."""

import numpy as np

from recognizer.audio import Audio, write_wav


def hiss(seed=0, seconds=0.05, rate=16_000):
    """Noise on the 16-bit grid, different for each seed."""
    steps = np.random.default_rng(seed).integers(-8000, 8000, round(seconds * rate))
    return Audio((steps / 32768).astype(np.float32), rate)


def lay_out(folder, words, takes=2):
    """A folder to enrol, with a different hiss in each file."""
    for index, word in enumerate(words):
        (folder / word).mkdir(parents=True)
        for number in range(takes):
            write_wav(folder / word / f"{number}.wav", hiss(index * takes + number))
    return folder


def contents(vocabulary):
    """All that a user would call the vocabulary, without its ids and dates."""
    takes = {}
    for take in vocabulary.takes():
        audio = vocabulary.audio(take.id)
        takes.setdefault(take.word_id, []).append((audio.rate, audio.samples.tobytes(), take.bounds))
    words = {word.name: (word.strictness, word.action, takes.get(word.id, [])) for word in vocabulary.words()}
    return words, takes.get(None, []), vocabulary.wake_word
