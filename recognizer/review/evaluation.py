"""How well an engine tells a vocabulary's words apart."""

from __future__ import annotations

import math
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from recognizer.audio import read_audio
from recognizer.errors import AudioError, VocabularyError
from recognizer.recognition import Candidate, Recognizer, Result
from recognizer.search.templates import Progress


@dataclass(frozen=True, eq=False)
class Trial:
    """One recording and its result. `said` is None if it is no word of the vocabulary."""

    said: str | None
    result: Result
    seconds: float
    take_id: int | None = None

    @property
    def right(self) -> bool:
        return self.result.nearest == self.said

    @cached_property
    def rival(self) -> Candidate | None:
        """The nearest of the other words."""
        return next((each for each in self.result.candidates if each.word != self.said), None)

    @cached_property
    def margin(self) -> float:
        """How much farther the rival is than the word said: 0.25 is a quarter, and below 0 it won."""
        candidates, rival = self.result.candidates, self.rival
        if not candidates:
            return -1.0
        if rival is None:
            return math.inf
        # A word too far away to be a candidate is at least as far as the last that is.
        own = next((each for each in candidates if each.word == self.said), candidates[-1])
        return rival.distance / own.distance - 1 if own.distance else math.inf


@dataclass(frozen=True)
class WordScore:
    """`margin` is the mean over the word's trials, and `rival` the word that came nearest most often."""

    word: str
    right: int
    trials: int
    margin: float
    rival: str | None


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`untested` are words with too few takes to leave one out; `errors` name what could not be read."""

    engine: str
    trials: tuple[Trial, ...]
    untested: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()

    @cached_property
    def known(self) -> list[Trial]:
        """The trials of the vocabulary's words. Each is accepted, rejected or mistaken."""
        return [trial for trial in self.trials if trial.said is not None]

    @property
    def unknown(self) -> list[Trial]:
        """The trials that should be rejected."""
        return [trial for trial in self.trials if trial.said is None]

    @property
    def accuracy(self) -> float | None:
        """The share whose nearest word is right, accepted or not."""
        return _share([trial.right for trial in self.known])

    @property
    def accepted(self) -> float | None:
        return _share([trial.result.word == trial.said for trial in self.known])

    @property
    def rejected(self) -> float | None:
        return _share([trial.result.word is None for trial in self.known])

    @property
    def mistaken(self) -> float | None:
        """The share accepted as another word."""
        return _share([trial.result.word not in (None, trial.said) for trial in self.known])

    @property
    def unknown_accepted(self) -> float | None:
        return _share([trial.result.word is not None for trial in self.unknown])

    @property
    def milliseconds(self) -> float | None:
        """The median time from a recording to its answer."""
        return 1000 * statistics.median(trial.seconds for trial in self.trials) if self.trials else None

    def matrix(self) -> Counter[tuple[str, str | None]]:
        """How often each word said had each word as its nearest; None where no speech was found."""
        return Counter((trial.said, trial.result.nearest) for trial in self.trials if trial.said is not None)

    def confusions(self) -> list[tuple[str, str | None, int]]:
        """The word said, the wrong word nearest and how often, commonest first."""
        return [(*pair, count) for pair, count in self.matrix().most_common() if pair[0] != pair[1]]

    @cached_property
    def weakest_takes(self) -> list[Trial]:
        return sorted(self.known, key=lambda trial: (trial.right, trial.margin))

    @cached_property
    def weakest_words(self) -> list[WordScore]:
        by_word = defaultdict(list)
        for trial in self.trials:
            if trial.said is not None:
                by_word[trial.said].append(trial)
        scores = [_score(word, trials) for word, trials in by_word.items()]
        return sorted(scores, key=lambda score: (score.right / score.trials, score.margin))


def evaluate_takes(recognizer: Recognizer, progress: Progress | None = None) -> Evaluation:
    """Recognise each take and counter-example as if it alone were not enrolled."""
    recognizer.refresh(progress)
    words = recognizer.vocabulary.words()
    cases: list[tuple[str | None, int]] = [
        (word.name, take_id) for word in words if len(word.take_ids) > 1 for take_id in word.take_ids
    ]
    cases += [(None, take.id) for take in recognizer.vocabulary.takes() if take.word_id is None]
    trials, errors = [], []
    for done, (said, take_id) in enumerate(cases):
        if progress:
            progress(done, len(cases))
        try:
            trials.append(_trial(said, partial(recognizer.recognize_take, take_id), take_id))
        except VocabularyError as error:  # a damaged take, or one deleted meanwhile
            errors.append(str(error))
    untested = tuple(word.name for word in words if len(word.take_ids) < 2)
    return Evaluation(recognizer.engine.name, tuple(trials), untested, tuple(errors))


def evaluate_files(
    recognizer: Recognizer, files: Mapping[str, Sequence[Path]], progress: Progress | None = None
) -> Evaluation:
    """Recognise each word's files. Those of a word that is not enrolled should be rejected."""
    recognizer.refresh(progress)
    enrolled = {word.name for word in recognizer.vocabulary.words() if word.take_ids}
    cases = [(name if name in enrolled else None, path) for name, paths in files.items() for path in paths]
    trials, errors = [], []
    for done, (said, path) in enumerate(cases):
        if progress:
            progress(done, len(cases))
        try:
            trials.append(_trial(said, partial(recognizer.recognize, read_audio(path))))
        except AudioError as error:
            errors.append(str(error))
    return Evaluation(recognizer.engine.name, tuple(trials), errors=tuple(errors))


def percentage(share: float | None) -> str:
    """One of an evaluation's shares for display; a dash if there was nothing to count."""
    return "-" if share is None else f"{share:.1%}"


def _trial(said: str | None, recognize: Callable[[], Result], take_id: int | None = None) -> Trial:
    began = time.perf_counter()
    result = replace(recognize(), utterance=None)  # thousands of results must not keep their audio
    return Trial(said, result, time.perf_counter() - began, take_id)


def _share(flags: list[bool]) -> float | None:
    return sum(flags) / len(flags) if flags else None


def _score(word: str, trials: list[Trial]) -> WordScore:
    rivals = [trial.rival.word for trial in sorted(trials, key=lambda trial: trial.margin) if trial.rival]
    right, margin = sum(trial.right for trial in trials), statistics.fmean(trial.margin for trial in trials)
    return WordScore(word, right, len(trials), margin, statistics.mode(rivals) if rivals else None)
