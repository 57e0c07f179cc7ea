"""The demo's synthetic speech, for tests that need words but not real voices."""

from recognizer.audio import read_audio
from recognizer.shipped.paths import RESOURCES

TAKES = RESOURCES / "demo" / "takes"
WORDS = ("lights on", "lights off", "next page", "play music", "stop")


def take_file(word, number=1):
    return TAKES / word / f"{number}.flac"


def take_audio(word, number=1):
    return read_audio(take_file(word, number))


def enrol(vocabulary, *words, takes=(1, 2, 3)):
    for word in words:
        for number in takes:
            vocabulary.add_take(word, take_audio(word, number))


def word_named(vocabulary, name):
    return next(word for word in vocabulary.words() if word.name == name)


def sample(name):
    """A later saying of one of the words, or "good morning", which is none of them."""
    return read_audio(RESOURCES / "demo" / "samples" / f"{name}.flac").resampled(16000)
