"""How often the enrolment checks flag real takes, and the same takes spoiled.

python -m tests.benchmarks.checks [SPEAKERS]
"""

import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

from recognizer.audio import Audio, read_audio
from recognizer.recognition import Recognizer
from recognizer.review.checks import check_closeness, check_siblings, check_take
from recognizer.vocabulary import Vocabulary
from tests.corpora import CORPORA


def spoiled(audio, utterance, noise):
    """Each way of spoiling a take, with the kinds of problem that should then be reported."""
    samples, length = audio.samples / np.abs(audio.samples).max(), utterance.end - utterance.start
    noise = noise.resampled(audio.rate).samples[: len(samples)]
    noise = noise * utterance.speech.samples.std() / noise.std()
    yield "overdriven by 12 dB", Audio(np.clip(4 * samples, -1, 1), audio.rate), {"clipped"}
    yield "peak at -46 dB", Audio(0.005 * samples, audio.rate), {"quiet", "no-speech"}
    for db in (5, 10, 25):
        yield f"noise {db} dB down", Audio(audio.samples + noise / 10 ** (db / 20), audio.rate), {"noisy"}
    yield "first third missing", audio.between(utterance.start + length / 3, audio.duration), {"cut-off"}
    yield "second half missing", audio.between(0, utterance.start + length / 2), {"cut-off"}


def check_signals(engine, words, noises, flagged):
    def kinds(audio):
        return {problem.kind for problem in check_take(audio, engine.utterance(audio))}

    for number, takes in enumerate(words.values()):
        flagged["takes as recorded: any fault of the signal"] += [bool(kinds(take)) for take in takes[:3]]
        if utterance := engine.utterance(takes[0]):
            for name, audio, expected in spoiled(takes[0], utterance, noises[number % len(noises)]):
                flagged[name].append(bool(kinds(audio) & expected))


def check_words(recognizer, words, flagged):
    """A quarter of the words stay out of the vocabulary, to serve as slips of the tongue."""
    vocabulary, names = recognizer.vocabulary, list(words)
    left_out = names[3::4]
    for name in (name for name in names if name not in left_out):
        for take in words[name][:3]:
            vocabulary.add_take(name, take)
    for word in vocabulary.words():
        odd = check_siblings(recognizer, word)
        flagged["takes as recorded: odd"] += [take_id in odd for take_id in word.take_ids]
        flagged["distinct words: too close"].append(check_closeness(recognizer, word) is not None)
    for word, other in zip(vocabulary.words(), left_out, strict=False):
        with vocabulary.edit("A slip"):
            vocabulary.remove_take(word.take_ids[2])
            slip = vocabulary.add_take(word.name, words[other][0])
        (slipped,) = (each for each in vocabulary.words() if each.id == word.id)
        flagged["another word as the third take: odd"].append(slip.id in check_siblings(recognizer, slipped))
        vocabulary.undo()
        with vocabulary.edit("A twin"):
            for take in words[word.name][3:6]:
                vocabulary.add_take("twin", take)
        (twin,) = (each for each in vocabulary.words() if each.name == "twin")
        flagged["one word under two names: too close"].append(check_closeness(recognizer, twin) is not None)
        vocabulary.undo()


def main(speakers=3):
    if not CORPORA.is_dir():
        sys.exit(f"Skipped: the public recordings are not in {CORPORA}.")
    noises = [read_audio(path).between(0, 5) for path in sorted((CORPORA / "noise").iterdir())]
    flagged = defaultdict(list)
    for corpus in sorted((CORPORA / "words").iterdir()):
        for speaker in sorted(corpus.iterdir())[-speakers:]:
            files = {word.name: sorted(word.iterdir())[:6] for word in sorted(speaker.iterdir())}
            words = {name: [read_audio(path) for path in paths] for name, paths in files.items()}
            with (
                tempfile.TemporaryDirectory() as folder,
                Vocabulary.open(Path(folder, "v"), create=True) as vocabulary,
            ):
                recognizer = Recognizer(vocabulary)
                check_signals(recognizer.engine, words, noises, flagged)
                check_words(recognizer, words, flagged)
    for name, flags in flagged.items():
        print(f"{name:45} {np.mean(flags):6.1%} of {len(flags)} flagged")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
