"""Fit resources/judge.json, in about 10 minutes. Run scripts.fit.embedding first.

    python -m scripts.fit.judge CORPORA

Every speaker rehearses with the real listener, in made-up rooms and over talk and music, and the judge
learns from the listener's own cuts. Those depend a little on the judge in place, so after a large change run
this twice. Judges fitted without each corpus go to build/fit.
"""

import json
import sys
from pathlib import Path

import numpy as np
from sklearn.linear_model import LogisticRegression

from recognizer.arrays import Flags, Floats
from recognizer.judging.calibration import WEIGHTS
from recognizer.judging.company import ALONE
from recognizer.shipped.paths import RESOURCES
from scripts.fit.conditions import Conditions
from scripts.fit.recordings import FOLDER, WORD_CORPORA
from scripts.fit.rehearsal.rooms import Rooms
from scripts.fit.rehearsal.speaking import recordings_of
from scripts.fit.rehearsal.trials import Rehearsal, Trial

ROUNDS = 5  # rehearsals for each speaker
# What a wrong trial of each kind weighs. More on the room's talk would make the judge distrust fluency.
WEIGHT = {"file": 1.0, "breath": 1.0, "stray": 0.15, "unattended": 0.5}
WHOLE_WORDS = ("file", "breath")


def table(trials: list[Trial]) -> tuple[Floats, Flags, Floats]:
    """Clues, outcomes and weights. Of the whole words that the user says, a share of ALONE is right."""
    right, kinds = np.array([trial.right for trial in trials]), np.array([trial.kind for trial in trials])
    weights = np.array([WEIGHT[kind] for kind in kinds])
    for kind in WHOLE_WORDS:
        own = kinds == kind
        weights[own & right] = ALONE / (1 - ALONE) * (own & ~right).sum() / (own & right).sum()
    return np.array([list(trial.clues.values()) for trial in trials]), right, weights


def fitted(trials: list[Trial]) -> Floats:
    model = LogisticRegression(C=100, fit_intercept=False, solver="newton-cholesky")
    return model.fit(*table(trials)).coef_[0].round(3)


def save(trials: list[Trial], path: Path) -> Floats:
    slopes = fitted(trials)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(dict(zip(trials[0].clues, slopes.tolist(), strict=True)), indent=2) + "\n")
    return slopes


def report(name: str, slopes: Floats, held_out: list[Trial]) -> None:
    """Whether the confidence means what it says, on a corpus that this judge was not fitted on."""
    values, right, weights = table([trial for trial in held_out if trial.kind in WHOLE_WORDS])
    chances = (1 + np.tanh(values @ slopes / 2)) / 2
    bins = np.digitize(chances, [0.1, 0.5, 0.9])
    for share in (weights * (bins == each) for each in range(4)):
        print(f"{name}: said {chances @ share / share.sum():.0%}, right {right @ share / share.sum():.0%}")


def rehearsed(corpora: Path) -> dict[str, list[Trial]]:
    rng = np.random.default_rng(0)
    rooms, found = Rooms(corpora, rng), {name: [] for name in WORD_CORPORA}
    disturbances = Conditions(rooms.voices, rng, pool=100)
    for name, trials in found.items():
        for recordings in map(recordings_of, sorted((corpora / "words" / name).iterdir())):
            for _ in range(ROUNDS):
                trials += Rehearsal(recordings, rooms, disturbances, rng).trials()
            print(f"{name}: {len(trials):,} trials", flush=True)
    return found


def save_all(found: dict[str, list[Trial]]) -> None:
    for left_out, held_out in found.items():
        rest = [trial for name, some in found.items() if name != left_out for trial in some]
        report(left_out, save(rest, FOLDER / f"without-{left_out}" / WEIGHTS), held_out)
    save([trial for some in found.values() for trial in some], RESOURCES / WEIGHTS)


if __name__ == "__main__":
    save_all(rehearsed(Path(sys.argv[1])))
