"""One recogniser for the hearing thread and a worker: a second would double the memory."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any

from recognizer.engines.engine import Engine
from recognizer.recognition import Recognizer


def _in_turn(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def locked(self: SharedRecognizer, *arguments: Any, **options: Any) -> Any:
        with self.lock:
            return method(self, *arguments, **options)

    return locked


class SharedRecognizer(Recognizer):
    """Threads take turns call by call, so listening waits for one match at most."""

    def __init__(self, *arguments: Any) -> None:
        self.lock = threading.RLock()
        super().__init__(*arguments)

    def spare(self, engine: Engine, strictness: float) -> Recognizer:
        """Another, for long work that must not hold up listening. It borrows the templates if they suit."""
        spare = Recognizer(self.vocabulary, engine, strictness)
        if engine.cache_key == self.engine.cache_key:
            spare._templates = self._templates  # a refresh replaces it, and never changes it
        return spare

    refresh = _in_turn(Recognizer.refresh)
    prepare_second_opinion = _in_turn(Recognizer.prepare_second_opinion)
    recognize = _in_turn(Recognizer.recognize)
    reply = _in_turn(Recognizer.reply)
    chain = _in_turn(Recognizer.chain)
    recognize_take = _in_turn(Recognizer.recognize_take)
    utterance = _in_turn(Recognizer.utterance)
    distances = _in_turn(Recognizer.distances)
