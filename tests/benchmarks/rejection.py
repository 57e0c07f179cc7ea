"""Rejection with one word or one take, on real speech:  python -m tests.benchmarks.rejection

Three speakers of each corpus say two later takes of every word.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

from collections import defaultdict

import numpy as np

from recognizer import ENGINES, read_audio
from recognizer.judging.decision import verdict
from scripts.fit.trials import Speaker
from tests.corpora import speaker

ENGINE = ENGINES["standard"]


def outcomes(language, rng):
    accepted = defaultdict(list)
    for number in range(3):
        words = [[read_audio(file) for file in files] for files in speaker(language, number).values()]
        enrolled, everything = Speaker(ENGINE, words), list(range(len(words)))
        for said, takes in enumerate(words):
            for audio in takes[4], takes[6]:
                other = int(rng.choice([word for word in everything if word != said]))
                choices = {
                    "one word": ([said], [other]),
                    "half the words": (everything[::2], everything[1::2]),
                }
                cases = [
                    (name, some, count) for name in choices for some in choices[name] for count in (1, 3)
                ]
                trials = enrolled.trials(audio, said, [case[1:] for case in cases])
                for (name, _, count), trial in zip(cases, trials, strict=True):
                    _, reason = verdict(ENGINE.judge, trial.evidence, 0.5)
                    accepted[name, count, trial.enrolled].append(not reason and trial.right == trial.enrolled)
    return {case: np.mean(flags) for case, flags in accepted.items()}


if __name__ == "__main__":
    corpora = [outcomes(name, np.random.default_rng(0)) for name in ("arabic", "english", "mandarin")]
    for case in sorted(corpora[0]):
        name, count, enrolled = case
        share = np.mean([corpus[case] for corpus in corpora])
        print(f"{name}, {count} of 3 takes, {'enrolled' if enrolled else 'unenrolled'} accepted: {share:.1%}")
