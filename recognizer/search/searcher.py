"""From an utterance to the case for it: among words or short sounds, with a second opinion if in doubt."""

from __future__ import annotations

from collections import Counter

from recognizer.audio.utterance import Utterance
from recognizer.endpoints.analysed import Analysed
from recognizer.engines.engine import Engine
from recognizer.judging.decision import Case
from recognizer.search.comparing import Heard
from recognizer.search.index import Index
from recognizer.search.locator import Locator
from recognizer.search.ranking import weigh
from recognizer.search.rescoring import Rescorer
from recognizer.search.templates import Template
from recognizer.vocabulary import Vocabulary


class Searcher:
    """`sounds` is None unless some word is a short sound."""

    def __init__(self, vocabulary: Vocabulary, engine: Engine, locator: Locator) -> None:
        self._vocabulary, self._locator = vocabulary, locator
        self._rescorer: Rescorer | None = None
        self.update(engine, [])

    def update(self, engine: Engine, templates: list[Template]) -> None:
        long = [each for each in templates if engine.suited_to(each.speech_s) is engine]
        short = [each for each in templates if engine.suited_to(each.speech_s) is not engine]
        # One take that caught only the mouse's click must not make every such click a command.
        spoken, clicked = (Counter(each.take.word_id for each in some) for some in (long, short))
        spoken[None] = 0
        meant = [each for each in short if clicked[each.take.word_id] > spoken[each.take.word_id]]
        sounds = Index(engine.short_sounds or engine, meant)
        self.words, self.sounds = Index(engine, long), sounds if sounds.has_words() else None

    def index_for(self, utterance: Utterance) -> Index:
        is_short = self.words.engine.suited_to(utterance.seconds) is not self.words.engine
        return self.sounds if self.sounds and is_short and not isinstance(utterance, Analysed) else self.words

    def weighed(self, utterance: Utterance, left_out: int | None = None, consult: bool = True) -> Case:
        index = self.index_for(utterance)
        engine, utterance = index.engine, utterance.resampled(index.engine.rate)
        heard = Heard(engine.features(utterance), utterance)
        templates, distances = index.nearest(heard, left_out)
        first = Case(engine.judge, weigh(engine, heard, templates, distances, index.tonality))
        in_doubt = consult and engine.second_opinion is not None and engine.judge.is_in_doubt(first)
        rescorer = self.rescorer() if in_doubt else None
        if rescorer and (extended := rescorer.extended(heard, templates, distances)):
            return Case(rescorer.engine.judge, weigh(rescorer.engine, *extended, index.tonality))
        return first

    def prepare(self, most: int) -> bool:
        rescorer = self.rescorer()
        return rescorer is not None and rescorer.prepare(self.words.templates, most)

    def rescorer(self) -> Rescorer | None:
        """The model may be installed or removed at any time."""
        fullest = self.words.engine.fullest
        if fullest is self.words.engine:
            return None
        if self._rescorer is None or self._rescorer.engine != fullest:
            self._rescorer = Rescorer(self._vocabulary, fullest, self._locator)
        return self._rescorer
