"""From distances to takes, to words in order and the evidence for the nearest."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import exp

import numpy as np

from recognizer.arrays import Floats
from recognizer.engines.engine import Engine, Stream, log_distances
from recognizer.features.front_end import Features
from recognizer.judging.decision import Evidence, Match
from recognizer.matching.stretch import scrutinise
from recognizer.search.index import Heard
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
    tones: dict[int | None, float] = {}
    # Another tone only puts a word farther off, so the next is looked at only if it then leads.
    while tonality and engine.tone and (lead := matches[0]).word_id not in tones:
        pitch, own = heard.extracted(engine.tone), takes[lead.word_id]
        tones[lead.word_id] = gap = tonality * tone_gap(pitch, own, heard.aligned(engine.streams[0], own))
        matches[0] = replace(lead, distance=lead.distance * exp(TONE_PRICE * gap))
        matches.sort(key=lambda each: each.distance)

    nearest = next(each for each in matches if each.word_id is not None)
    own, others = takes[nearest.word_id], [t for t in templates if t.take.word_id != nearest.word_id]
    spreads = (
        tuple(_spread(each, *(t.features[each.name] for t in own)) for each in engine.streams if own[1:])
        or None
    )
    return Evidence(
        nearest,
        rivals=tuple(each for each in matches if each is not nearest),
        spread=float(engine.fuse(np.array(spreads), utterance)) if spreads else None,
        length_ratio=max(utterance.seconds, 0.01) / max(own[0].speech_s, 0.01),
        utterance=utterance,
        spreads=spreads,
        louder_db=utterance.peak_db - min(each.peak_db for each in own),
        scrutinies={
            each.name: scrutinise(heard.aligned(each, own), [t.features[each.name].vectors for t in others])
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


@lru_cache(maxsize=1024)
def _spread(stream: Stream, first: Features, *others: Features) -> float:
    """How far a word's other takes are from its first."""
    versions = stream.warping.distances(*stream.front_end.compared(first, others, None))
    return float(np.exp(log_distances(versions.reshape(-1, len(others)).min(axis=0)).mean()))
