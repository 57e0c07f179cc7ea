"""An evaluation, and what a change of settings did to it, in words."""

from __future__ import annotations

from collections.abc import Iterable

from app.phrases import counted
from recognizer.engines import ENGINES
from recognizer.engines.engine import Engine
from recognizer.engines.options import options_of
from recognizer.review.evaluation import Evaluation, percentage

MOST_NAMED = 3


def engine_label(engine: Engine) -> str:
    """The engine's name, followed by each setting that is not its default."""
    defaults = {option.name: option.value for option in options_of(ENGINES.get(engine.name, engine))}
    changed = [
        f"{each.label} = {str(each.value).capitalize()}"
        for each in options_of(engine)
        if each.value != defaults.get(each.name)
    ]
    return f"{engine.name} with {', '.join(changed)}" if changed else engine.name


def summary(evaluation: Evaluation) -> str:
    right, total = sum(trial.right for trial in evaluation.known), len(evaluation.known)
    sentences = [f"{right:,} of {total:,} takes, each left out in turn, are nearest to their own word."]
    if accepted := sum(trial.result.word is not None for trial in evaluation.unknown):
        sentences.append(f"Counter-examples that pass for a command when left out: {accepted}.")
    if evaluation.untested:
        sentences.append(f"Record more takes to test {_some(evaluation.untested)}.")
    return " ".join([*sentences, *evaluation.errors[:1]])


def change(before: Evaluation, after: Evaluation) -> str:
    """`after` is the same engine as `before`, with the user's settings."""
    was_right = {trial.take_id: trial.right for trial in before.known}
    changed = [trial for trial in after.known if was_right.get(trial.take_id, trial.right) != trial.right]
    effects = []
    for verb, right in (("mend", True), ("break", False)):
        if words := [str(trial.said) for trial in changed if trial.right == right]:
            effects.append(f"{verb} {counted(len(words), 'take')} ({_some(words)})")
    outcome = " and ".join(effects) or "change no take’s nearest word"
    figures = f"{percentage(after.accuracy)} against {percentage(before.accuracy)} with the defaults"
    return f"Your settings {outcome}: {figures}."


def _some(words: Iterable[str]) -> str:
    names = [f"“{word[:24]}…”" if len(word) > 25 else f"“{word}”" for word in dict.fromkeys(words)]
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
