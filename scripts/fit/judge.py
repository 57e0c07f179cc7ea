"""Fit resources/judge.json, in about 20 minutes on two cores. It needs the second opinion installed.

    python -m scripts.fit.judge CORPORA

Every speaker rehearses with the real listener, in made-up rooms and over talk and music, and the judge
learns from the listener's own cuts. Those depend a little on the judge in place, so after a large change run
this twice. The trials are kept in build/fit; with no CORPORA, those are fitted again. The judges fitted
without each corpus go to scripts/fit/judges: commit them with resources/judge.json.
"""

import json
import multiprocessing
import pickle
import sys
from collections import defaultdict
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from scipy.special import expit

from recognizer import ENGINES
from recognizer.arrays import Flags, Floats
from recognizer.judging.calibration import WEIGHTS
from recognizer.judging.context import ALONE
from recognizer.shipped.paths import RESOURCES
from scripts.fit import risks, synthetic
from scripts.fit.conditions import Conditions
from scripts.fit.recordings import FOLDER, WORD_CORPORA, judges_without
from scripts.fit.rehearsal import repertoires
from scripts.fit.rehearsal.rooms import Rooms
from scripts.fit.rehearsal.trials import OPINIONS, Rehearsal, Trial

ROUNDS = 7  # rehearsals for each speaker
TRIALS = FOLDER / "trials.pickle"
SYNTHETIC = "synthetic"
# What a wrong trial of each kind weighs. More on the room's talk would make the judge distrust fluency.
WEIGHT = {"file": 1.0, "breath": 1.0, "stray": 0.15, "unattended": 0.5}
SYNTHETIC_WEIGHT = 0.12
WHOLE_WORDS = ("file", "breath")
ALONE_IN_QUIET, PHRASE = 0.76, 0.45  # priors
QUIET = 1.3  # of the clue "background": the room is 22 dB under the voice
LONG = 0.05  # of the clue "phrase": just over a second

Trials = dict[str, list[Trial]]  # by corpus


def prior_of(clues: dict[str, float]) -> float:
    """The chance, before any distance is known, that the nearest word was said."""
    if clues["phrase"] > LONG:
        return PHRASE  # the longer a command is, the more ways there are of nearly saying it
    # A lone word that breaks a silence is likelier to be meant than one beside others, or over a radio.
    return ALONE_IN_QUIET if clues["background"] < QUIET and not clues["neighbours"] else ALONE


def table(found: Trials, opinion: str) -> tuple[list[dict[str, float]], Flags, Floats]:
    """Clues, outcomes and weights. Of the whole words that the user says, a set share is right."""
    rows = [(corpus, each) for corpus, some in found.items() for each in some if each.opinion == opinion]
    right, kinds = np.array([each.right for _, each in rows]), np.array([each.kind for _, each in rows])
    weights = np.array(
        [WEIGHT[t.kind] * (SYNTHETIC_WEIGHT if corpus == SYNTHETIC else 1) for corpus, t in rows]
    )
    priors = np.array([prior_of(each.clues) for _, each in rows])
    for kind, prior in product(WHOLE_WORDS, set(priors)):
        own = (priors == prior) & (kinds == kind)
        weights[own & right] *= prior / (1 - prior) * weights[own & ~right].sum() / weights[own & right].sum()
    return [each.clues for _, each in rows], right, weights


def save(found: Trials, path: Path) -> dict[str, risks.Risks]:
    judges = {opinion: risks.fitted(*table(found, opinion)) for opinion in OPINIONS}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(judges, indent=2) + "\n")
    return judges


def report(corpus: str, judges: dict[str, risks.Risks], held_out: list[Trial]) -> None:
    """Whether the confidence means what it says, on a corpus that these judges were not fitted on."""
    for opinion, judge in judges.items():
        clues, right, weights = table({corpus: [t for t in held_out if t.kind in WHOLE_WORDS]}, opinion)
        chances = expit(risks.log_odds(judge, clues))
        shares = [weights * (np.digitize(chances, [0.1, 0.5, 0.9]) == each) for each in range(4)]
        pairs = (f"{chances @ each / each.sum():.0%} and {right @ each / each.sum():.0%}" for each in shares)
        print(f"{corpus}, {opinion} opinion, said and right:", "; ".join(pairs))


def save_all(found: Trials) -> None:
    for left_out in WORD_CORPORA:
        rest = {corpus: some for corpus, some in found.items() if corpus != left_out}
        report(left_out, save(rest, judges_without(left_out)), found[left_out])
    save(found, RESOURCES / WEIGHTS)


@cache
def surroundings(corpora: Path) -> tuple[Rooms, Conditions]:
    rooms = Rooms(corpora)
    return rooms, Conditions(rooms.voices, np.random.default_rng(0), pool=100)


def rehearse(job: tuple[int, Path, str, str]) -> tuple[str, list[Trial]]:
    seed, corpora, corpus, speaker = job
    rng = np.random.default_rng(seed)
    if corpus == SYNTHETIC:
        repertoire = repertoires.minimal_pairs(speaker, rng)
    else:
        repertoire = repertoires.from_real(
            repertoires.recordings_of(corpora / "words" / corpus / speaker), rng
        )
    rooms, conditions = (each.drawing_on(rng) for each in surroundings(corpora))
    return corpus, list(Rehearsal(repertoire, rooms, conditions, rng).trials())


def rehearsed(corpora: Path) -> Trials:
    if ENGINES["standard"].fullest is ENGINES["standard"]:
        raise SystemExit("The second opinion is not installed. Run: wordwarp model install")
    real = [
        (name, each.name) for name in WORD_CORPORA for each in sorted((corpora / "words" / name).iterdir())
    ]
    cast = [*((SYNTHETIC, language) for language in synthetic.ALPHABETS), *real * ROUNDS]
    jobs, found = [(seed, corpora, *each) for seed, each in enumerate(cast)], defaultdict(list)
    surroundings(corpora)  # once, before the workers part
    with multiprocessing.get_context("fork").Pool() as pool:
        for done, (corpus, trials) in enumerate(pool.imap(rehearse, jobs), 1):
            found[corpus] += trials
            print(f"{done} of {len(jobs)} rehearsals", flush=True)
    return found


if __name__ == "__main__":
    if sys.argv[1:]:
        FOLDER.mkdir(parents=True, exist_ok=True)
        TRIALS.write_bytes(pickle.dumps(rehearsed(Path(sys.argv[1]))))
    save_all(pickle.loads(TRIALS.read_bytes()))
