"""What is wrong with a word and its takes."""

from __future__ import annotations

from dataclasses import dataclass, field

from recognizer.engines import DEFAULT_ENGINE, ENGINES
from recognizer.errors import VocabularyError
from recognizer.recognition import Recognizer
from recognizer.review.checks import Problem, check_closeness, check_siblings, check_take
from recognizer.vocabulary import Take, Vocabulary, Word

MOST_TAKES_CHECKED = 20  # the newest


@dataclass(frozen=True)
class Findings:
    closeness: Problem | None = None
    takes: dict[int, list[Problem]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.closeness or self.takes)

    def messages(self, word: Word, first: int | None = None) -> list[str]:
        """Those about the take `first` come before the rest."""
        found: list[tuple[int, str]] = [(0, self.closeness.message)] if self.closeness else []
        for number, take_id in enumerate(word.take_ids, start=1):
            found += [(take_id, f"Take {number}: {each.message}") for each in self.takes.get(take_id, [])]
        return [message for _, message in sorted(found, key=lambda each: each[0] != first)]


def examine(recognizer: Recognizer, word: Word, takes: list[Take]) -> Findings:
    problems = {take.id: signal_problems(recognizer.vocabulary, take) for take in takes[-MOST_TAKES_CHECKED:]}
    try:
        for take_id, problem in check_siblings(recognizer, word).items():
            problems[take_id].append(problem)
        closeness = check_closeness(recognizer, word)
    except VocabularyError:  # a take was deleted meanwhile, which brings a new examination
        closeness = None
    return Findings(closeness, {take_id: found for take_id, found in problems.items() if found})


def signal_problems(vocabulary: Vocabulary, take: Take) -> list[Problem]:
    try:
        audio = vocabulary.audio(take.id)
    except VocabularyError:
        return [Problem("damaged", "It is damaged. Record it again.")]
    return check_take(audio, ENGINES[DEFAULT_ENGINE].utterance(audio, take.bounds))
