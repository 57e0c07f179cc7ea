"""Each take's features under one engine, kept in step with the vocabulary."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from recognizer.engines.engine import Engine
from recognizer.features.front_end import Features
from recognizer.utterance import Utterance
from recognizer.vocabulary import Take, Vocabulary

Progress = Callable[[int, int], None]
SAVED_TOGETHER = 64  # templates in one write to the cache


@dataclass(frozen=True, eq=False)
class Template:
    """`features` is empty for a take in which the engine finds no speech."""

    take: Take
    features: dict[str, Features]


def stored_utterance(vocabulary: Vocabulary, engine: Engine, take: Take) -> Utterance | None:
    return engine.utterance(vocabulary.audio(take.id), take.bounds)


def load_templates(
    vocabulary: Vocabulary, engine: Engine, takes: list[Take], progress: Progress | None = None
) -> Iterator[Template]:
    """The templates of `takes`, from the cache where it has them."""
    key = engine.cache_key
    cached = vocabulary.cached(key, [take.id for take in takes])
    missing = [take for take in takes if take.id not in cached]
    for start in range(0, len(missing), SAVED_TOGETHER):
        fresh = {}
        for done, take in enumerate(missing[start : start + SAVED_TOGETHER], start):
            if progress:
                progress(done, len(missing))
            utterance = stored_utterance(vocabulary, engine, take)
            fresh[take.id] = _arrays(engine.features(utterance) if utterance else {})
        vocabulary.cache(key, fresh)
        cached |= fresh
    for take in takes:
        yield Template(take, _features(cached[take.id]))


def _arrays(features: dict[str, Features]) -> dict[str, Any]:
    return {
        f"{name}/{part}": getattr(each, part)
        for name, each in features.items()
        for part in ("vectors", "times")
    }


def _features(arrays: dict[str, Any]) -> dict[str, Features]:
    names = [name.removesuffix("/times") for name in arrays if name.endswith("/times")]
    return {name: Features(arrays[f"{name}/vectors"], arrays[f"{name}/times"]) for name in names}
