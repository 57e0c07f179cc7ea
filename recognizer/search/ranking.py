"""From distances to takes, to words in order and the evidence for the nearest."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from math import exp

import numpy as np

from recognizer.arrays import Floats
from recognizer.engines.engine import Engine, Stream, log_distances
from recognizer.judging.decision import Evidence, Match
from recognizer.matching.alignment import Alignment, alignments
from recognizer.matching.stretch import scrutinise
from recognizer.search.index import Heard, stream_distances
from recognizer.search.templates import Template
from recognizer.search.tone import tone_gap

OWN_TAKES = 3  # of the nearest word: those that its spread is measured on, and that are scrutinised
TONE_PRICE = 0.15  # what another tone adds to the logarithm of a word's distance


def weigh(
    engine: Engine, heard: Heard, templates: Sequence[Template], distances: Floats, tonality: float = 0.0
) -> Evidence:
    """What `distances`, (streams, templates), say. Some template must be a word's."""
    utterance = heard.utterance
    assert utterance
    matches, takes = _matches(engine, heard, templates, distances)

    @cache
    def aligned(stream: Stream, word_id: int | None) -> list[Alignment]:
        stored = [each.features[stream.name] for each in takes[word_id]]
        return alignments(heard.features[stream.name], stored, stream.warping)

    tones: dict[int | None, float] = {}
    if tonality and engine.tone:
        pitch, reach = engine.tone.extract(utterance), matches[0].distance * exp(TONE_PRICE * tonality)
        for word_id in [each.word_id for each in matches[:3] if each.distance <= reach]:
            tones[word_id] = tonality * tone_gap(pitch, takes[word_id], aligned(engine.streams[0], word_id))
        matches = [
            replace(m, distance=m.distance * exp(TONE_PRICE * tones.get(m.word_id, 0))) for m in matches
        ]
        matches.sort(key=lambda each: each.distance)

    nearest = next(each for each in matches if each.word_id is not None)
    own, others = takes[nearest.word_id], [t for t in templates if t.take.word_id != nearest.word_id]
    spreads = _spreads(engine, own)
    return Evidence(
        nearest,
        rivals=tuple(each for each in matches if each is not nearest),
        spread=float(engine.fuse(np.array(spreads), utterance)) if spreads else None,
        length_ratio=max(utterance.seconds, 0.01) / max(own[0].speech_s, 0.01),
        utterance=utterance,
        spreads=spreads,
        louder_db=utterance.peak_db - min(each.peak_db for each in own),
        scrutinies={
            each.name: scrutinise(
                aligned(each, nearest.word_id), [t.features[each.name].vectors for t in others]
            )
            for each in engine.streams
            if each.scrutinised
        },
        tone=tones.get(nearest.word_id, 0.0),
    )


def _matches(
    engine: Engine, heard: Heard, templates: Sequence[Template], distances: Floats
) -> tuple[list[Match], dict[int | None, tuple[Template, ...]]]:
    """Nearest first; and each word's nearest takes."""
    logarithms, fused = log_distances(distances), engine.fuse(distances, heard.utterance)
    by_word = defaultdict(list)
    for index in np.argsort(fused, kind="stable").tolist():
        by_word[templates[index].take.word_id].append(index)
    pooled = []
    for word_id, indices in by_word.items():
        # Counter-examples need not resemble one another, so only the nearest of them has a say.
        say = np.array(engine.pooling[: 1 if word_id is None else len(indices)])
        pooled.append(np.exp(logarithms[:, indices[: len(say)]] @ (say / say.sum())))
    together = engine.fuse(np.transpose(pooled), heard.utterance).tolist()
    matches = [
        Match(word_id, distance, tuple(streams.tolist()), templates[first].take.id, float(fused[first]))
        for (word_id, (first, *_)), distance, streams in zip(by_word.items(), together, pooled, strict=True)
    ]
    takes = {word_id: tuple(templates[n] for n in some[:OWN_TAKES]) for word_id, some in by_word.items()}
    return sorted(matches, key=lambda each: each.distance), takes


@lru_cache(maxsize=256)
def _spreads(engine: Engine, takes: tuple[Template, ...]) -> tuple[float, ...] | None:
    """How far a word's other takes are from the first of `takes`, by each stream."""
    if len(takes) < 2:
        return None
    distances = stream_distances(engine, Heard(takes[0].features), takes[1:])
    return tuple(np.exp(log_distances(distances).mean(axis=1)).tolist())
