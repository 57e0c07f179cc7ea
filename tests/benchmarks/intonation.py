"""Whether pitch harms questions or whispers:  python -m tests.benchmarks.intonation

Real words are turned into both: by a final rise of six semitones, and by noise through their own envelope.
For whispers, the takes are whispered too.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import librosa
import numpy as np

from recognizer import ENGINES, Audio, Recognizer, Vocabulary, read_audio
from tests.corpora import speaker

RATE, SIZE = 16000, 512
STANDARD = ENGINES["standard"]


def envelope(spectra):
    cepstra = np.fft.irfft(np.log(np.abs(spectra) + 1e-5), axis=0)
    cepstra[28:-27] = 0
    return np.exp(np.fft.rfft(cepstra, axis=0).real)


def with_source(audio, source):
    """The audio's formants on another sound's harmonics."""
    own, other = (librosa.stft(each, n_fft=SIZE) for each in (audio.samples, source))
    return Audio(librosa.istft(other / envelope(other) * envelope(own)).astype(np.float32), RATE)


def whispered(audio):
    return with_source(audio, np.random.default_rng(0).normal(size=len(audio.samples)))


def asked(audio):
    word, times = STANDARD.utterance(audio), np.arange(len(audio.samples)) / RATE
    semitones = np.interp(times, (word.start + 0.55 * word.seconds, word.end), (0, 6))
    # Each grain is played faster, about its own centre.
    source, grain = np.zeros(len(times) + SIZE), np.arange(SIZE) - SIZE // 2
    for centre in range(0, len(times), SIZE // 2):
        places = centre + grain * 2 ** (semitones[centre] / 12)
        source[centre : centre + SIZE] += np.interp(places, times * RATE, audio.samples) * np.hanning(SIZE)
    return with_source(audio, source[SIZE // 2 :][: len(times)])


def accepted(files, for_takes, for_later):
    """The share accepted with pitch, and without."""
    sounds = {word: [read_audio(each).resampled(RATE) for each in some[:5]] for word, some in files.items()}
    later = [(word, for_later(each)) for word, some in sounds.items() for each in some[3:]]
    with TemporaryDirectory() as folder, Vocabulary.open(Path(folder, "words"), create=True) as vocabulary:
        for word, some in sounds.items():
            for each in some[:3]:
                vocabulary.add_take(word, for_takes(each))
        recognizers = (Recognizer(vocabulary, engine) for engine in (STANDARD, replace(STANDARD, tone=None)))
        return [
            np.mean([each.recognize(audio).word == word for word, audio in later]) for each in recognizers
        ]


if __name__ == "__main__":
    cases = {"asked": (lambda take: take, asked), "whispered": (whispered, whispered)}
    for language in "arabic", "english", "mandarin":
        voices = [dict(list(speaker(language, number).items())[-20:]) for number in range(3)]
        for name, changes in cases.items():
            with_pitch, without = np.mean([accepted(files, *changes) for files in voices], axis=0)
            print(
                f"{language}, {name}: {with_pitch:.1%} accepted with pitch, {without:.1%} without", flush=True
            )
