"""Trials for the judge: a speaker's later takes against vocabularies drawn from the first three."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from recognizer import Audio
from recognizer.engines.engine import Engine
from recognizer.judging.decision import Evidence
from recognizer.search.index import Heard, stream_distances
from recognizer.search.ranking import weigh
from recognizer.search.templates import template_of
from recognizer.vocabulary import Take

TAKES = 3


class Trial(NamedTuple):
    evidence: Evidence
    enrolled: bool  # whether the word said is in the vocabulary
    right: bool


class Speaker:
    """`enrolled` holds the recordings of each word; a word's id is its place there."""

    def __init__(self, engine: Engine, enrolled: list[list[Audio]]) -> None:
        self._engine = engine
        found = [
            (word, number, utterance)
            for word, recordings in enumerate(enrolled)
            for number, audio in enumerate(recordings[:TAKES])
            if (utterance := engine.utterance(audio))
        ]
        self._words, self._numbers = np.array([each[:2] for each in found]).T
        self._templates = [
            template_of(engine, Take(index, word, None, 0, 0), utterance)
            for index, (word, _, utterance) in enumerate(found)
        ]

    def trials(self, audio: Audio, said: int, vocabularies: list[tuple[list[int], int]]) -> Iterator[Trial]:
        """One recording against several vocabularies, each given as its words and their number of takes."""
        utterance = self._engine.utterance(audio.resampled(self._engine.rate))
        if utterance is None:
            return
        heard = Heard(self._engine.features(utterance), utterance)
        distances = stream_distances(self._engine, heard, self._templates)
        for words, takes in vocabularies:
            chosen = np.flatnonzero(np.isin(self._words, words) & (self._numbers < takes))
            templates = [self._templates[index] for index in chosen]
            if evidence := weigh(self._engine, utterance, templates, distances[:, chosen]):
                yield Trial(evidence, said in words, evidence.nearest.word_id == said)
