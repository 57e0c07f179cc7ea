"""Rejection with one word or one take, on real speech:  python -m tests.benchmarks.rejection

Three speakers of each corpus say two later takes of up to 20 words.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

from collections import defaultdict
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from recognizer import Recognizer, Vocabulary, read_audio
from tests.corpora import speaker


def accepted(takes, enrolled, count, said):
    """For each later take of the words `said`: whether it is enrolled, and whether it is accepted."""
    with TemporaryDirectory() as folder, Vocabulary.open(Path(folder, "words"), create=True) as vocabulary:
        for word, number in product(enrolled, range(count)):
            vocabulary.add_take(word, takes[word][number])
        recognizer = Recognizer(vocabulary)
        for word, number in product(said, (4, 6)):
            heard = recognizer.recognize(takes[word][number]).word
            yield word in enrolled, heard == word if word in enrolled else heard is not None


def outcomes(language):
    found = defaultdict(list)
    for number in range(3):
        files = speaker(language, number)
        words = list(files)[:20]
        takes = {word: [read_audio(file) for file in files[word]] for word in words}
        cases = [("half the words", words[::2], words)]
        cases += [("one word", [word], [word, words[place - 3]]) for place, word in enumerate(words)]
        for (name, enrolled, said), count in product(cases, (1, 3)):
            for known, taken in accepted(takes, enrolled, count, said):
                found[name, count, known].append(taken)
    return {case: np.mean(flags) for case, flags in found.items()}


if __name__ == "__main__":
    corpora = [outcomes(name) for name in ("arabic", "english", "mandarin")]
    for case in sorted(corpora[0]):
        name, count, enrolled = case
        share = np.mean([corpus[case] for corpus in corpora])
        print(f"{name}, {count} of 3 takes, {'enrolled' if enrolled else 'unenrolled'} accepted: {share:.1%}")
