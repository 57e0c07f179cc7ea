"""Fit resources/judge.json, in about 4 minutes. Run scripts.fit.embedding first.

    python -m scripts.fit.judge CORPORA

Each corpus is heard through the embedding head that was fitted without it, so that the judge
learns what distances mean in a language that the engine has not met. Half of the trials say an
enrolled word, and half another word in the same voice. Judges fitted without each corpus go to
build/fit.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression

from recognizer import Audio, read_audio
from recognizer.endpoints.bounds import RATE
from recognizer.judging.calibration import WEIGHTS, Calibrated, clues
from recognizer.shipped.paths import RESOURCES
from scripts.fit.conditions import Conditions
from scripts.fit.held_out import FITTED_CORPORA, FOLDER, with_network
from scripts.fit.trials import TAKES, Speaker, Trial

SIZES, SIZE_SHARES = (1, 3, 10, 19), (0.1, 0.1, 0.4, 0.4)
DISTURBED_TAKES = 2  # of each word, beside all its later takes as recorded


def trials(corpus: Path, rng: np.random.Generator) -> Iterator[Trial]:
    engine = with_network(FOLDER / f"without-{corpus.name}.onnx")
    for folder in sorted(corpus.iterdir()):
        words = [
            [read_audio(file).resampled(RATE) for file in sorted(w.iterdir())]
            for w in sorted(folder.iterdir())
        ]
        speaker = Speaker(engine, words)
        conditions = Conditions([takes[0].samples for takes in words], rng, pool=25)
        for said, takes in enumerate(words):
            later = takes[TAKES:]
            later += [
                Audio(conditions.disturbed(each.samples, 0)[1], RATE) for each in later[:DISTURBED_TAKES]
            ]
            for audio in later:
                others = [word for word in rng.permutation(len(words)).tolist() if word != said]
                vocabularies = []
                for size in rng.choice(SIZES, 2, p=SIZE_SHARES):
                    count = int(rng.choice([1, 2, TAKES, TAKES]))
                    vocabularies += [([said, *others[1:size]], count), (others[:size], count)]
                yield from speaker.trials(audio, said, vocabularies)


def save(fitted_on: list[Trial], path: Path) -> None:
    rows = [clues(trial.evidence) for trial in fitted_on]
    model = LogisticRegression(C=100, fit_intercept=False, solver="newton-cholesky")
    model.fit([list(row.values()) for row in rows], [trial.right for trial in fitted_on])
    path.write_text(
        json.dumps(dict(zip(rows[0], model.coef_[0].round(3).tolist(), strict=True)), indent=2) + "\n"
    )


def report(name: str, held_out: list[Trial]) -> None:
    """Whether the confidence means what it says, on a corpus that this judge was not fitted on."""
    judge = Calibrated(str(FOLDER / f"without-{name}.json"))
    chances = 1 / (1 + np.exp([-judge.log_odds(trial.evidence) for trial in held_out]))
    right, bins = np.array([trial.right for trial in held_out]), np.digitize(chances, [0.1, 0.5, 0.9])
    for chosen in (bins == each for each in range(4)):
        print(f"{name}: said {chances[chosen].mean():.0%}, right {right[chosen].mean():.0%}")


def main(corpora: Path) -> None:
    rng = np.random.default_rng(0)
    found = {name: list(trials(corpora / "words" / name, rng)) for name in FITTED_CORPORA}
    for left_out in (*FITTED_CORPORA, None):
        rest = [trial for name, some in found.items() if name != left_out for trial in some]
        save(rest, FOLDER / f"without-{left_out}.json" if left_out else RESOURCES / WEIGHTS)
    for name, held_out in found.items():
        report(name, held_out)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
