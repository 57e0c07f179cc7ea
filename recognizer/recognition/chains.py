"""From a breath to its commands: cut it, judge each piece, and obey all of them or none."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from statistics import geometric_mean
from typing import NamedTuple

from recognizer.audio.utterance import Utterance
from recognizer.endpoints.analysed import Analysed
from recognizer.judging.context import supports
from recognizer.judging.decision import Case, Match
from recognizer.recognition.results import Chain, Result
from recognizer.search.cutting import (
    Piece,
    may_be_an_edge,
    may_be_inhaling,
    pieces_of,
    the_users,
    utterance_of,
)
from recognizer.search.decoding import Decoding

SURE = 1.0  # in log odds, beyond what is asked: enough to answer before the pause is certain
NO_COMMAND = -1.5  # in log odds
PHRASE_ALLOWANCE = 1.4  # how many times farther than its own words a phrase may be, and still win


class _Part(NamedTuple):
    piece: Piece
    utterance: Analysed
    case: Case

    @property
    def nearest(self) -> Match:
        return self.case.evidence.nearest


class ChainHypothesis:
    """What one breath says. `weighed` and `judged(utterance, case, support)` are the recogniser's."""

    def __init__(
        self,
        breath: Analysed,
        decoding: Decoding,
        weighed: Callable[[Utterance], Case],
        judged: Callable[[Utterance, Case, float], Result],
    ) -> None:
        self._breath, self._decoding = breath, decoding
        self._weighed, self._judged = weighed, judged
        self._pieces = pieces_of(breath, decoding.hypotheses)
        self._users = the_users(self._pieces, breath)
        self._words = [each for each in self._pieces if each.hypothesis or each in self._users]

    @property
    def is_one_piece(self) -> bool:
        return len(self._words) < 2

    def is_sure(self) -> bool:
        """Whether waiting longer could hardly change it. What is cheap to know is asked first."""
        if not all(each.hypothesis for each in self._users) or self._decoding.may_go_on():
            return False
        return all(each.word is not None for each in self._verdicts(self._parts, handicap=SURE))

    def results(self) -> list[Result]:
        """One for each command, or one rejection."""
        parts, breath = self._parts, self._breath
        verdicts = self._verdicts(parts)
        if len(parts) == 1:
            return verdicts
        passed_over = (each for each in self._pieces if not any(_within(each, part.piece) for part in parts))
        room = tuple(breath.voice.span(each.first, each.stop) for each in passed_over)
        chain = Chain(
            tuple(verdicts), breath, tuple(each.piece.hypothesis for each in parts), breath.voice.times, room
        )
        return chain.results

    @cached_property
    def _parts(self) -> list[_Part]:
        parts = [
            each for each in map(self._part, self._words) if each.piece in self._users or self._passes(each)
        ]
        if len(parts) > 1:
            parts = self._with_edges(
                [each for each in self._with_phrases(parts) if not self._is_inhaling(each)]
            )
        if len(parts) == 1 or any(each.word is not None for each in self._verdicts(parts)):
            return parts
        # Nothing was understood, so the cuts mean nothing either.
        first, stop = self._breath.frames if not parts else (parts[0].piece.first, parts[-1].piece.stop)
        return [self._part(Piece(first, stop))]

    def _with_phrases(self, parts: list[_Part]) -> list[_Part]:
        for piece in pieces_of(self._breath, self._decoding.fewest_hypotheses()):
            covered = [n for n, each in enumerate(parts) if _within(each.piece, piece)]
            if piece.hypothesis and len(covered) > 1:
                first, last = parts[covered[0]].piece, parts[covered[-1]].piece
                whole = self._part(Piece(first.first, last.stop, piece.hypothesis))
                if self._passes(whole) and self._beats(whole, [parts[n] for n in covered]):
                    parts[covered[0] : covered[-1] + 1] = [whole]
        return parts

    def _with_edges(self, parts: list[_Part]) -> list[_Part]:
        """Give a word back a soft start or end, such as a long hiss, that was cut off as a piece."""
        for edge in [each for each in parts if may_be_an_edge(each.piece, self._breath)]:
            if edge not in parts or len(parts) == 1 or edge.case.log_odds > NO_COMMAND:
                continue
            word = min(
                (each for each in parts if each is not edge), key=lambda each: each.piece.gap_to(edge.piece)
            )
            whole = self._part(word.piece.with_edge(edge.piece))
            if self._passes(whole):
                parts = [whole if each is word else each for each in parts if each is not edge]
        return parts

    def _is_inhaling(self, part: _Part) -> bool:
        return may_be_inhaling(part.piece, self._breath) and part.case.log_odds < NO_COMMAND

    def _beats(self, phrase: _Part, words: Sequence[_Part]) -> bool:
        """A word does not win over itself with more beside it, as in "down down"."""
        nearest = phrase.nearest
        usual = geometric_mean(each.nearest.distance for each in words)
        return nearest.distance < PHRASE_ALLOWANCE * usual and not any(
            each.nearest.word_id == nearest.word_id and each.nearest.distance < nearest.distance
            for each in words
        )

    def _part(self, piece: Piece) -> _Part:
        utterance = utterance_of(
            piece, self._breath, [each for each in self._users if not _within(each, piece)]
        )
        return _Part(piece, utterance, self._weighed(utterance))

    def _passes(self, part: _Part) -> bool:
        return self._judged(part.utterance, part.case, 0.0).word is not None

    def _verdicts(self, parts: Sequence[_Part], handicap: float = 0.0) -> list[Result]:
        lent = supports([each.case.log_odds for each in parts])
        return [
            self._judged(p.utterance, p.case, more - handicap) for p, more in zip(parts, lent, strict=True)
        ]


def _within(piece: Piece, other: Piece) -> bool:
    return other.first <= (piece.first + piece.stop) / 2 < other.stop
