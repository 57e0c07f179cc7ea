"""Each take's features under one engine, from the vocabulary's cache where it has them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.engines.engine import Engine
from recognizer.errors import VocabularyError
from recognizer.features.front_end import Features
from recognizer.features.pitch import rise
from recognizer.matching.outline import opening, outline
from recognizer.search.locator import Locator
from recognizer.vocabulary import Take, Vocabulary
from recognizer.vocabulary.cache import Arrays

Progress = Callable[[int, int], None]
PITCH = "pitch"
SAVED_TOGETHER = 64  # templates in one write to the cache


@dataclass(frozen=True, eq=False)
class Template:
    """`speech_s` is the length of the word without its margins."""

    take: Take
    features: dict[str, Features]
    outline: Floats
    opening: Floats
    speech_s: float
    peak_db: float
    rise: float  # of the pitch, in semitones
    pitch: Features | None


def load_templates(
    vocabulary: Vocabulary,
    engine: Engine,
    takes: list[Take],
    locator: Locator,
    progress: Progress | None = None,
) -> dict[Take, Template | None]:
    """A take has no template if the engine finds no speech in it, or if it is damaged."""
    cached = vocabulary.cached(engine.cache_key, [take.id for take in takes])
    missing = [take for take in takes if take.id not in cached]
    for start in range(0, len(missing), SAVED_TOGETHER):
        fresh = {}
        for done, take in enumerate(missing[start : start + SAVED_TOGETHER], start):
            if progress:
                progress(done, len(missing))
            try:
                audio = vocabulary.audio(take.id)
            except VocabularyError:  # one lost take must not silence the rest
                continue
            utterance = locator.utterance(engine, take, audio)
            fresh[take.id] = _arrays(engine, utterance) if utterance else {}
        vocabulary.cache(engine.cache_key, fresh)
        cached |= fresh
    return {take: _template(engine, take, cached[take.id]) if cached.get(take.id) else None for take in takes}


def _arrays(engine: Engine, utterance: Utterance) -> Arrays:
    engine = engine.suited_to(utterance.seconds)
    utterance = utterance.resampled(engine.rate)
    streams = engine.features(utterance)
    tone = {PITCH: engine.tone.extract(utterance)} if engine.tone else {}
    arrays = {
        "outline": outline(streams[engine.streams[0].name]),
        "opening": opening(streams[engine.streams[0].name]),
        "measures": np.array([utterance.seconds, utterance.peak_db, rise(tone[PITCH]) if tone else 0]),
    }
    for name, features in (streams | tone).items():
        parts = {part: getattr(features, part) for part in Features.__slots__}
        arrays |= {f"{name}/{part}": array for part, array in parts.items() if array is not None}
    return arrays


def _template(engine: Engine, take: Take, arrays: Arrays) -> Template:
    speech_s, peak_db, rising = arrays["measures"].tolist()
    engine = engine.suited_to(speech_s)
    streams = {each.name: _features(arrays, each.name) for each in engine.streams}
    pitch = _features(arrays, PITCH) if engine.tone else None
    return Template(take, streams, arrays["outline"], arrays["opening"], speech_s, peak_db, rising, pitch)


def _features(arrays: Arrays, name: str) -> Features:
    optional = (arrays.get(f"{name}/{part}") for part in ("weights", "background"))
    return Features(arrays[f"{name}/vectors"], arrays[f"{name}/times"], *optional)
