"""Finding the templates nearest to an utterance, in three ever finer and costlier passes.

Outlines rank every template with one matrix product. DTW on the engine's first stream ranks the
best of those. The other streams then match the takes of the few words that lead.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from recognizer.arrays import Floats, Integers
from recognizer.audio.utterance import Utterance
from recognizer.engines.engine import Engine, Stream
from recognizer.features.front_end import Batch, Features, FrontEnd
from recognizer.matching.alignment import Alignment, alignments
from recognizer.matching.outline import OPENING, outline, outlines
from recognizer.search.templates import Template
from recognizer.search.tone import tonality

MOST_CELLS = 250_000  # in one batch, so that its matrices stay in the processor's cache
LEAST_LANES = 8  # templates in one batch, however long they are: fewer would not repay its set-up
LIMIT_TAKES = 8  # templates matched in full for each word wanted, before pruning starts
LEADER_DEPTH = 10  # times the templates kept: how far down the order to look for enough words
MOST_TAKES = 8  # of one word in the last pass
COUNTER_EXAMPLES = -1  # they stand together, as if one word
# For chains, in frames' worth of weight:
STRIDE, STRETCHES = 4.0, (9.0, 14.0, 21.0, 32.0, 48.0, 72.0)
FOR_EACH_START, FOR_EACH_OPENING, FOR_THE_WHOLE = 4, 2, 16  # templates
ALL_FOR_CHAINS = 128  # with no more templates than this, a shortlist saves nothing


@dataclass(frozen=True, eq=False)
class Heard:
    """`utterance` is at the engine's rate; it is None where only a template is at hand."""

    features: dict[str, Features]
    utterance: Utterance | None = None
    # A second opinion asks for the same again.
    _aligned: dict[Features, Alignment] = field(default_factory=dict)
    _extracted: dict[FrontEnd, Features] = field(default_factory=dict)

    def aligned(self, stream: Stream, takes: Sequence[Template]) -> list[Alignment]:
        stored = [each.features[stream.name] for each in takes]
        if missing := [each for each in stored if each not in self._aligned]:
            found = alignments(self.features[stream.name], missing, stream.warping)
            self._aligned.update(zip(missing, found, strict=True))
        return [self._aligned[each] for each in stored]

    def extracted(self, front_end: FrontEnd) -> Features:
        assert self.utterance
        if front_end not in self._extracted:
            self._extracted[front_end] = front_end.extract(self.utterance)
        return self._extracted[front_end]


def stream_distances(engine: Engine, heard: Heard, templates: Sequence[Template]) -> Floats:
    """Every stream's distance to every template, (streams, templates)."""
    return np.stack([_distances(stream, heard, templates) for stream in engine.streams])


class Index:
    """The templates of one vocabulary under one engine."""

    def __init__(self, engine: Engine, templates: list[Template]) -> None:
        self.engine = engine
        self.templates = templates
        self._outlines = np.array([template.outline for template in templates])
        self._take_ids = np.array([template.take.id for template in templates])
        word_ids = (template.take.word_id for template in templates)
        self._word_ids = np.array([COUNTER_EXAMPLES if each is None else each for each in word_ids])

    def has_words(self, left_out: int | None = None) -> bool:
        """Whether any template is a word's, apart from that of the take `left_out`."""
        return bool(((self._word_ids != COUNTER_EXAMPLES) & (self._take_ids != left_out)).any())

    def nearest(self, heard: Heard, left_out: int | None = None) -> tuple[list[Template], Floats]:
        """The templates worth matching in full, without the take `left_out`, and their `stream_distances`."""
        guide, *others = self.engine.streams
        indices, by_guide = self._shortlist(heard, left_out)
        templates = [self.templates[index] for index in indices]
        unmatched = np.flatnonzero(np.isinf(by_guide) | (not guide.front_end.compares_alone))
        by_guide[unmatched] = _distances(guide, heard, [templates[index] for index in unmatched])
        return templates, np.stack([by_guide, *(_distances(each, heard, templates) for each in others)])

    def anywhere_in(self, heard: Features) -> list[Template]:
        """The templates worth decoding a breath with: those that some stretch of it resembles, or begins."""
        if len(self.templates) <= ALL_FOR_CHAINS:
            return self.templates
        total = heard.frame_weights.sum()
        starts = np.arange(0, max(total - STRETCHES[0], 1), STRIDE)
        lengths = np.minimum(np.array([OPENING, *STRETCHES])[:, None], total - starts)
        begun, *stretches = np.split(
            outlines(heard, np.tile(starts, len(lengths)), lengths.ravel()), len(lengths)
        )
        likeness = (np.concatenate(stretches) @ self._outlines.T).reshape(len(stretches), len(starts), -1)
        chosen = (
            _likest(likeness.max(axis=0), FOR_EACH_START),
            _likest(begun @ self._openings.T, FOR_EACH_OPENING),
            _likest(begun[0] @ self._openings.T, FOR_THE_WHOLE),
            _likest(self._outlines @ outline(heard), FOR_THE_WHOLE),
        )
        return [self.templates[index] for index in np.unique(np.concatenate(chosen))]

    @cached_property
    def tonality(self) -> float:
        return tonality(self.templates)

    @cached_property
    def _openings(self) -> Floats:
        return np.array([template.opening for template in self.templates])

    def _shortlist(self, heard: Heard, left_out: int | None) -> tuple[Integers, Floats]:
        """Templates by index, and the first stream's distance to each: infinite if it is not yet known."""
        by_guide = np.full(len(self.templates), np.inf, np.float32)
        if not self.templates:
            return np.empty(0, int), by_guide
        limits, guide = self.engine.shortlist, self.engine.streams[0]
        order = np.argsort(self._outlines @ -outline(heard.features[guide.name]))
        order = order[self._take_ids[order] != left_out]
        if limits.words is not None and len(order) > limits.words:
            kept = order[: limits.outlines]
            by_guide[kept] = self._guide_distances(heard, kept, limits.words)
            order[: len(kept)] = kept[np.argsort(by_guide[kept], kind="stable")]
            word_ids = self._word_ids[order]
            leaders = word_ids[_firsts(word_ids[: LEADER_DEPTH * len(kept)])[: limits.words]]
            if (leaders == COUNTER_EXAMPLES).all():
                leaders = word_ids[_firsts(word_ids)[:2]]
            order = np.concatenate([order[word_ids == word][:MOST_TAKES] for word in leaders])
        return order, by_guide[order]

    def _guide_distances(self, heard: Heard, indices: Integers, words: int) -> Floats:
        """Exact for the best take of each of the nearest `words` words; others may be infinite."""
        guide, pruning = self.engine.streams[0], self.engine.shortlist.pruning
        found, limit = np.full(len(indices), np.inf, np.float32), np.inf
        # Pruning needs a limit, which the likeliest templates supply if they go first.
        first = LIMIT_TAKES * words if pruning.needs_limit else len(indices)
        for part in filter(len, np.split(np.arange(len(indices)), [first])):
            for lanes, adapted, batch in _batches(guide, heard, [self.templates[i] for i in indices[part]]):
                found[part[lanes]] = _nearest_version(
                    pruning.distances(guide.warping, adapted, batch, limit), lanes
                )
            nearest = np.argsort(found)
            best_of_words = found[nearest[_firsts(self._word_ids[indices[nearest]])]]
            limit = best_of_words[words - 1] if len(best_of_words) >= words else np.inf
        return found


def _distances(stream: Stream, heard: Heard, templates: Sequence[Template]) -> Floats:
    found = np.empty(len(templates), np.float32)
    for lanes, adapted, batch in _batches(stream, heard, templates):
        found[lanes] = _nearest_version(stream.warping.distances(adapted, batch), lanes)
    return found


def _likest(likeness: Floats, count: int) -> Integers:
    return np.argpartition(likeness, -count, axis=-1)[..., -count:].ravel()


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
        count = max(LEAST_LANES, MOST_CELLS // (len(features.vectors) * lengths[waiting[0]]))
        lanes, waiting = waiting[:count], waiting[count:]
        yield lanes, *stream.front_end.compared(features, [stored[lane] for lane in lanes], heard.utterance)
