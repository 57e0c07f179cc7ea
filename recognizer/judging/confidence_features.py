"""The standard engine's evidence, as numbers for a fitted judge to weigh."""

from math import log, log1p

import numpy as np

from recognizer.endpoints.analysed import analysed
from recognizer.judging.decision import Evidence, Match

# For each stream: the usual distance to an unrelated word, which stands in for a missing rival; the usual
# spread between a word's own takes; and a floor, under which its distances mean little.
STREAMS = {
    "embedding": (0.8, 0.2, 0.1),
    "cepstra": (0.8, 0.32, 0.0),
    "oscillations": (1.4, 1.0, 0.0),
    "whisper": (0.85, 0.27, 0.1),
}
# An unsure network, or another length, excuses some distance. Without a limit it would excuse a knock.
CLEAR, MURKY = 0.8, 0.6
MOST_STRETCH = 0.5
FLUENT = (0.1, 0.5)  # stops make dips even in fluent speech, so half its joins running on is enough
UNDILUTED = 0.7  # blends lie farther apart than the distances that the judge was fitted on
QUIET_DB = 35.0  # any quieter makes no difference


def clues(evidence: Evidence) -> dict[str, float]:
    """Whisper's are there only if it was asked."""
    heard, rivals, stretch = analysed(evidence.utterance), evidence.rivals[:4], log(evidence.length_ratio)
    fluent = float(np.interp(heard.fluency, FLUENT, (0, 1)))
    found = {
        "constant": 1.0,
        "few rivals": 1 / (1 + len(rivals)),
        "one take": float(evidence.spread is None),
        "noise": _shortfall(heard.signal_to_noise_db),
        "background": _shortfall(-heard.background_db),
        "unclear": 10 * (CLEAR - min(max(heard.sureness, MURKY), CLEAR)) * (1 - fluent),
        "length": log(min(max(heard.seconds, 0.2), 2.5)),
        "longer": min(max(0.0, stretch), MOST_STRETCH),
        "shorter": min(max(0.0, -stretch), MOST_STRETCH) * (1 - fluent),
        "fluent": fluent,
        "neighbours": float(heard.neighbours),
        "unexplained": min(heard.unexplained_s, 0.2) * 10,
        "tone": evidence.tone,
    }
    found["phrase"] = max(0.0, found["length"] + found["shorter"])  # how far either side outlasts a second
    for place, (name, distance) in enumerate(zip(STREAMS, evidence.nearest.streams, strict=False)):
        unrelated, usual, floor = STREAMS[name]
        spread = min(max(evidence.spreads[place], usual / 1.6), usual * 2) if evidence.spreads else usual
        found[name] = log(distance + floor)
        found[f"rival by {name}"] = log(
            min([unrelated, *(_undiluted(each, place, distance) for each in rivals)]) + floor
        )
        found[f"spread by {name}"] = log(spread + floor)
    for name, worst in evidence.worst_stretches.items():
        found[f"blend by {name}"] = log(max(worst.cost, 0.0) + STREAMS[name][2])
        found[f"excess by {name}"] = log1p(max(worst.excess, 0.0))
    return found


def _undiluted(rival: Match, place: int, nearest: float) -> float:
    """A rival's distance by one stream, without the sounds that it shares with the nearest word."""
    ours, theirs = rival.contrast.get(list(STREAMS)[place], (nearest, rival.streams[place]))
    return max(nearest + UNDILUTED * (theirs - ours), nearest / 2) if rival.contrast else theirs


def _shortfall(decibels: float) -> float:
    return (QUIET_DB - min(max(decibels, 0.0), QUIET_DB)) / 10
