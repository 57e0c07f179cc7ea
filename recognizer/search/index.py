"""Finding the templates nearest to an utterance, in three ever finer and costlier passes.

Outlines rank every template with one matrix product. DTW on the engine's first stream ranks the
best of those. Every stream then matches the takes of the few words that lead.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.audio.utterance import Utterance
from recognizer.engines.engine import Engine, Stream
from recognizer.features.front_end import Batch, Features
from recognizer.matching.outline import outline
from recognizer.search.templates import Template

MOST_CELLS = 250_000  # in one batch, so that its matrices stay in the processor's cache
MOST_TAKES = 8  # of one word in the last pass
COUNTER_EXAMPLES = -1  # they stand together, as if one word


@dataclass(frozen=True, eq=False)
class Heard:
    """`utterance` is at the engine's rate; it is None where only a template is at hand."""

    features: dict[str, Features]
    utterance: Utterance | None = None


def stream_distances(engine: Engine, heard: Heard, templates: Sequence[Template]) -> Floats:
    """Every stream's distance to every template, (streams, templates)."""
    found = np.empty((len(engine.streams), len(templates)), np.float32)
    for row, stream in zip(found, engine.streams, strict=True):
        for lanes, adapted, batch in _batches(stream, heard, templates):
            row[lanes] = _nearest_version(stream.warping.distances(adapted, batch), lanes)
    return found


class Index:
    """The templates of one vocabulary under one engine."""

    def __init__(self, engine: Engine, templates: list[Template]) -> None:
        self.engine = engine
        self.templates = templates
        self._outlines = np.array([template.outline for template in templates])
        self._take_ids = np.array([template.take.id for template in templates])
        word_ids = (template.take.word_id for template in templates)
        self._word_ids = np.array([COUNTER_EXAMPLES if each is None else each for each in word_ids])

    def shortlist(self, heard: Heard, left_out: int | None = None) -> list[Template]:
        """The templates worth matching in full, without the take `left_out`."""
        if not self.templates:
            return []
        limits, guide = self.engine.shortlist, self.engine.streams[0]
        order = np.argsort(self._outlines @ -outline(heard.features[guide.name]))
        order = order[self._take_ids[order] != left_out]
        if limits.words is None or len(order) <= limits.words:
            return [self.templates[index] for index in order]
        kept = order[: limits.outlines]
        order[: len(kept)] = kept[np.argsort(self._guide_distances(heard, kept, limits.words), kind="stable")]
        word_ids = self._word_ids[order]
        leaders = word_ids[_firsts(word_ids[: 10 * len(kept)])[: limits.words]]
        return [self.templates[index] for word in leaders for index in order[word_ids == word][:MOST_TAKES]]

    def _guide_distances(self, heard: Heard, indices: Integers, words: int) -> Floats:
        """Exact for the best take of each of the nearest `words` words; others may be infinite."""
        guide, pruning = self.engine.streams[0], self.engine.shortlist.pruning
        found, limit = np.full(len(indices), np.inf, np.float32), np.inf
        # Pruning needs a limit, which the likeliest templates supply if they go first.
        first = 8 * words if pruning.needs_limit else len(indices)
        for part in filter(len, np.split(np.arange(len(indices)), [first])):
            for lanes, adapted, batch in _batches(guide, heard, [self.templates[i] for i in indices[part]]):
                found[part[lanes]] = _nearest_version(
                    pruning.distances(guide.warping, adapted, batch, limit), lanes
                )
            nearest = np.argsort(found)
            best_of_words = found[nearest[_firsts(self._word_ids[indices[nearest]])]]
            limit = best_of_words[words - 1] if len(best_of_words) >= words else np.inf
        return found


def _nearest_version(distances: Floats, lanes: Integers) -> Floats:
    return distances.reshape(-1, len(lanes)).min(axis=0)


def _firsts(word_ids: Integers) -> Integers:
    """Where each word first appears, in order."""
    return np.sort(np.unique(word_ids, return_index=True)[1])


def _batches(
    stream: Stream, heard: Heard, templates: Sequence[Template]
) -> Iterator[tuple[Integers, Features, Batch]]:
    """Templates of like length go together, so that little of a batch is padding."""
    stored, features = [template.features[stream.name] for template in templates], heard.features[stream.name]
    lengths = np.array([len(each.vectors) for each in stored])
    waiting = np.argsort(-lengths, kind="stable")
    while len(waiting):
        count = max(8, MOST_CELLS // (len(features.vectors) * lengths[waiting[0]]))
        lanes, waiting = waiting[:count], waiting[count:]
        yield lanes, *stream.front_end.compared(features, [stored[lane] for lane in lanes], heard.utterance)
