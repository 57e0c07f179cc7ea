"""From distances to takes, to words in order and the evidence for the nearest."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from recognizer.arrays import Floats
from recognizer.engines.engine import Engine, log_distances
from recognizer.judging.decision import Evidence, Match
from recognizer.matching.stretch import worst_stretch
from recognizer.search.index import Heard, stream_distances
from recognizer.search.templates import Template

SPREAD_TAKES = 3  # of the nearest word: those that its spread is measured on


def weigh(
    engine: Engine, heard: Heard, templates: Sequence[Template], distances: Floats, tonality: float = 0.0
) -> Evidence:
    """What `distances`, (streams, templates), say. Some template must be a word's."""
    utterance = heard.utterance
    assert utterance
    logarithms, fused = log_distances(distances), engine.fuse(distances, utterance)
    by_word = defaultdict(list)
    for index in np.argsort(fused, kind="stable").tolist():
        by_word[templates[index].take.word_id].append(index)

    def match(word_id: int | None, indices: list[int]) -> Match:
        # Counter-examples need not resemble one another, so only the nearest of them has a say.
        say = np.array(engine.pooling[: 1 if word_id is None else len(indices)])
        streams = np.exp(logarithms[:, indices[: len(say)]] @ (say / say.sum()))
        take_id, nearest_take = templates[indices[0]].take.id, float(fused[indices[0]])
        return Match(
            word_id, float(engine.fuse(streams, utterance)), tuple(streams.tolist()), take_id, nearest_take
        )

    matches = sorted((match(*each) for each in by_word.items()), key=lambda each: each.distance)
    nearest = next(each for each in matches if each.word_id is not None)
    own = tuple(templates[index] for index in by_word[nearest.word_id][:SPREAD_TAKES])
    spreads = _spreads(engine, own)
    return Evidence(
        nearest,
        rivals=tuple(each for each in matches if each is not nearest),
        spread=float(engine.fuse(np.array(spreads), utterance)) if spreads else None,
        length_ratio=max(utterance.end - utterance.start, 0.01) / max(own[0].speech_s, 0.01),
        utterance=utterance,
        spreads=spreads,
        louder_db=utterance.peak_db - min(each.peak_db for each in own),
        stretches=tuple(
            worst_stretch(each.align(heard.features[each.name], own[0].features[each.name], utterance), 16)
            for each in engine.streams
            if each.scrutinised
        ),
    )


@lru_cache(maxsize=256)
def _spreads(engine: Engine, takes: tuple[Template, ...]) -> tuple[float, ...] | None:
    """How far a word's other takes are from the first of `takes`, by each stream."""
    if len(takes) < 2:
        return None
    distances = stream_distances(engine, Heard(takes[0].features), takes[1:])
    return tuple(np.exp(log_distances(distances).mean(axis=1)).tolist())
