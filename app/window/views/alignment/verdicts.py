"""The sentences above an alignment: what was decided, and what would be now."""

from __future__ import annotations

from math import isclose

from app.phrases import percent, sentence
from app.window.views.alignment.inspection import Inspection, lead
from recognizer.recognition import Chain, Result

ASKED, NOT_ASKED = "Second opinion asked.", "Second opinion not asked."
UNLIKE = "A short sound and a word are never taken for each other, whatever this distance."


def verdict(inspection: Inspection, *, ranked: bool) -> str:
    """`ranked` adds the two nearest words. A take beside a chosen recording has no verdict."""
    past, result = inspection.past, inspection.result
    unlike = inspection.short_sounds == 1
    if past and result and not _agree(past, result):
        again = "Judged again, without its chain" if past.chain else "Judged again"
        said = [f"When heard, {_outcome(past)}.", f"{again}, {_outcome(result)}."]
    elif past:
        said = [sentence(_outcome(past))]
    elif result:
        said = [f"As if not enrolled, {_outcome(result)}."]
    else:
        return UNLIKE if unlike else ""
    if result and ranked:
        said += _ranking(result, "click or pop" if inspection.short_sounds == 2 else "spoken word")
    latest = result or past
    if latest and (latest.consulted or inspection.second_opinion):
        said.append(ASKED if latest.consulted else NOT_ASKED)
    if unlike and not result:
        said.append(UNLIKE)
    if inspection.mismatched_take and not inspection.comparison.mismatch:
        said.append(f"To see the mismatch, align it against “{inspection.mismatched_take}”.")
    return " ".join(said)


def chain_verdict(chain: Chain) -> str:
    place = chain.weakest
    part = chain.parts[place]
    if part.word:
        said = f"Accepted. The least sure word is “{part.word}” ({percent(part.confidence)} confident)."
    else:
        said = f"Rejected: part {place + 1} was not understood. {sentence(part.reason or 'rejected')}"
    return f"{said} {ASKED}" if any(each.consulted for each in chain.parts) else said


def _agree(past: Result, present: Result) -> bool:
    """Not the confidences: the rest of a chain sways those of its parts."""
    then, now = past.candidates[:2], present.candidates[:2]
    return (past.word, past.reason, len(then)) == (present.word, present.reason, len(now)) and all(
        old.take_id == new.take_id and isclose(old.distance, new.distance, rel_tol=1e-3)
        for old, new in zip(then, now, strict=True)
    )


def _outcome(result: Result) -> str:
    confidence = percent(result.confidence)
    if result.word:
        return f"accepted as “{result.word}” ({confidence} confident)"
    return f"rejected at {confidence} confidence: {result.reason}"  # not to be read as rating the reason


def _ranking(result: Result, kind: str) -> list[str]:
    """Only words of one `kind` compete."""
    winner, *others = result.candidates
    if not others:
        return [f"Add a second {kind} to see a runner-up."]
    nearest = [] if result.word else [f"“{winner.word}” is nearest."]
    by = lead(winner.distance, others[0].distance)
    farther = "hardly farther" if by < 1 else f"{by:.0f}% farther" if by < 1000 else "far behind"
    return [*nearest, f"“{others[0].word}” is {farther}."]
