"""Fitting one opinion's judge: the slopes of each risk, by maximum likelihood."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logsumexp, softmax

from recognizer.arrays import Flags, Floats

Risks = dict[str, dict[str, float]]

# Which way each clue may count. Two corpora are too few to be left to find that out.
FOR, AGAINST, EITHER = (0, None), (None, 0), (None, None)
EXCUSES = {
    "constant": EITHER,
    "one take": EITHER,
    "few rivals": EITHER,
    "length": EITHER,
    "background": EITHER,
    "unexplained": EITHER,
    **dict.fromkeys(("noise", "unclear", "fluent", "neighbours"), FOR),
    **{f"spread by {name}": FOR for name in ("embedding", "cepstra", "whisper")},
}
ALLOWED = {
    "another word": {
        **EXCUSES,
        **dict.fromkeys(("longer", "shorter"), EITHER),
        **dict.fromkeys(("embedding", "cepstra", "oscillations", "whisper"), AGAINST),
        **{f"blend by {name}": AGAINST for name in ("embedding", "whisper")},
        **{f"rival by {name}": FOR for name in ("embedding", "cepstra", "whisper")},
    },
    "a near miss": {
        **EXCUSES,
        **dict.fromkeys(("longer", "shorter", "phrase"), AGAINST),
        **{f"{clue} by {name}": AGAINST for clue in ("excess", "blend") for name in ("embedding", "whisper")},
    },
    # Few of the corpus's words have a twin in another tone, so left alone the fit would hardly mind one.
    "another tone": {
        "constant": (8, 9),
        "tone": (None, -10.5),
        "noise": FOR,
        "fluent": FOR,
        "neighbours": FOR,
    },
}
START = {
    ("another word", "constant"): -7.0,
    ("another word", "embedding"): -4.0,
    ("another word", "cepstra"): -6.0,
    ("a near miss", "constant"): 6.0,
    ("a near miss", "excess by embedding"): -2.0,
}
SEARCH = {"maxiter": 400, "maxcor": 40, "ftol": 1e-10}
MISLABELLED = 0.004  # of the trials: some recordings hold a slip
RIDGE = 2e-5


def fitted(clues: Sequence[dict[str, float]], right: Flags, weights: Floats) -> Risks:
    slots = [(risk, name) for risk, names in ALLOWED.items() for name in names if name in clues[0]]
    values = np.array([[each[name] for _, name in slots] for each in clues])
    owners = np.array([[risk == each for each in ALLOWED] for risk, _ in slots], float)
    ridge = RIDGE * np.array([name not in ("constant", "tone") for _, name in slots])
    signs, shares = np.where(right, 1, -1), weights / weights.sum()

    def loss(slopes: Floats) -> tuple[float, Floats]:
        against = -values @ (slopes[:, None] * owners)
        sure = expit(-signs * logsumexp(against, axis=1))
        chances = MISLABELLED + (1 - 2 * MISLABELLED) * sure
        pulls = (shares * signs * sure * (1 - sure) / chances)[:, None] * softmax(against, axis=1)
        gradient = -(1 - 2 * MISLABELLED) * (values.T @ pulls * owners).sum(axis=1)
        return ridge @ slopes**2 - shares @ np.log(chances), gradient + 2 * ridge * slopes

    bounds = [ALLOWED[risk][name] for risk, name in slots]
    # Two risks have many poor ways to share their work. From here each begins with its own.
    slopes = np.array([START.get(slot, 0.0) for slot in slots])
    for _ in range(3):  # it may stall at a bound, and goes on once it has forgotten its past
        slopes = minimize(loss, slopes, jac=True, method="L-BFGS-B", bounds=bounds, options=SEARCH).x
    found = dict(zip(slots, slopes.round(3).tolist(), strict=True))
    return {
        risk: {n: found[risk, n] for n in names if found.get((risk, n))} for risk, names in ALLOWED.items()
    }


def log_odds(risks: Risks, clues: Sequence[dict[str, float]]) -> Floats:
    against = [
        [-sum(s * each[name] for name, s in risk.items()) for risk in risks.values()] for each in clues
    ]
    return -logsumexp(against, axis=1)
