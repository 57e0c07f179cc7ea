"""The takes in a recording of one word: a take for each time that it is said."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S, MARGIN_AFTER_S, MARGIN_BEFORE_S, PHRASE_PAUSE_S
from recognizer.endpoints.segmenter import split
from recognizer.engines import DEFAULT_ENGINE, ENGINES
from recognizer.folders.clicks import Cut, clicks_in
from recognizer.limits import LONGEST_TAKE_S

_SHORTEST_REPEATED_S = 1.1  # two of the briefest words, and a pause
_PAUSES_S = (0.0, 0.45, PHRASE_PAUSE_S, 1.0, 1.5)  # each is tried as the longest within a repetition
_FAINT_DB = 15  # under the main sound: a breath, or something far off
_SHORTEST_S = 0.12  # less is a click
_ALIKE = 0.42  # the distance under which lie 99% of one voice's repetitions, and 3% of its different words
_MOST_COMPARED = 8


class Found(NamedTuple):
    takes: list[Cut]
    doubt: str | None = None  # a warning, worded to follow the recording's name


def takes_in(audio: Audio) -> Found:
    """A recording that says its word once is kept as it is. Only a long silence gives no take."""
    if clicks := clicks_in(audio):
        return Found(clicks)
    sounds = _main_sounds(audio) if audio.duration >= _SHORTEST_REPEATED_S else []
    apart = _joined(sounds, PHRASE_PAUSE_S)
    fits = audio.duration <= LONGEST_TAKE_S
    if len(sounds) <= 2 and len(apart) <= 1:  # even "bye bye" is one phrase
        return Found([(audio, None)] if fits else _cuts(audio, apart))
    for spans in dict.fromkeys(tuple(_joined(sounds, pause_s)) for pause_s in _PAUSES_S):
        if len(spans) > 1 and _are_alike(audio, spans):
            return Found(_cuts(audio, spans))
    whole = ENGINES[DEFAULT_ENGINE].endpoints.locate(audio)
    if len(apart) == 1 or (whole and whole.start < sounds[0].end and sounds[-1].start < whole.end):
        return Found([(audio, None)] if fits else _cuts(audio, [Span(sounds[0].start, sounds[-1].end)]))
    if fits and sounds[-1].end - sounds[0].start <= LONGEST_UTTERANCE_S:
        doubt = "is kept as one take, but has a stray sound or a pause too long for a command: check it."
        return Found([(audio, None)], doubt)
    return Found(
        _cuts(audio, apart), f"holds {len(apart):,} utterances that differ: check each of its takes."
    )


def _main_sounds(audio: Audio) -> list[Span]:
    """Where something is said, leaving out the breaths and clicks around it."""
    found = split(ENGINES[DEFAULT_ENGINE].endpoints, audio, patience_s=0)
    sounds = [(each.span, _level_db(each)) for each in found if each.seconds >= _SHORTEST_S]
    main_db = max((level for _, level in sounds), default=0)
    return [span for span, level in sounds if level > main_db - _FAINT_DB]


def _level_db(utterance: Utterance) -> float:
    """Of its energy rather than its peak, which a knock would win."""
    return float(10 * np.log10(utterance.speech.samples.var() * min(utterance.seconds, 0.4) + 1e-20))


def _joined(spans: Sequence[Span], pause_s: float) -> list[Span]:
    joined: list[Span] = []
    for span in spans:
        if (
            joined
            and span.start - joined[-1].end < pause_s
            and span.end - joined[-1].start <= LONGEST_UTTERANCE_S
        ):
            span = Span(joined.pop().start, span.end)
        joined.append(span)
    return joined


def _are_alike(audio: Audio, spans: Sequence[Span]) -> bool:
    engine = ENGINES[DEFAULT_ENGINE]
    stream = engine.streams[0]
    said = [each.resampled(engine.rate) for each in _utterances(audio, spans)[:_MOST_COMPARED]]
    features = [stream.front_end.extract(each) for each in said]
    distances = [
        stream.alignments(a, [b], each)[0].distance
        for (a, b), each in zip(pairwise(features), said, strict=False)
    ]
    return median(distances) < _ALIKE


def _utterances(audio: Audio, spans: Sequence[Span]) -> list[Utterance]:
    """With margins that stop short of their neighbours."""
    borders = [0.0, *((a.end + b.start) / 2 for a, b in pairwise(spans)), audio.duration]
    found = []
    for span, (first, last) in zip(spans, pairwise(borders), strict=False):
        start = max(first, span.start - MARGIN_BEFORE_S)
        part = audio.between(start, min(last, span.end + MARGIN_AFTER_S))
        found.append(Utterance(part, span.start - start, min(span.end - start, part.duration), start))
    return found


def _cuts(audio: Audio, spans: Sequence[Span]) -> list[Cut]:
    return [(each.audio, None) for each in _utterances(audio, spans)]
