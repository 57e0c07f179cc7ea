"""One recogniser for the hearing thread and a worker: a second would double the memory."""

from __future__ import annotations

import threading
from collections.abc import Callable
from copy import copy
from functools import wraps
from typing import Any

from recognizer.audio.utterance import Utterance
from recognizer.recognition import Recognizer, Result
from recognizer.recognition.recognizer import Answering


def _in_turn(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def locked(self: SharedRecognizer, *arguments: Any, **options: Any) -> Any:
        with self.lock:
            return method(self, *arguments, **options)

    return locked


class _InTurn:
    """An answer is worked out when it is asked for, so that too must wait its turn."""

    def __init__(self, answering: Answering, lock: threading.RLock) -> None:
        self._answering, self._lock = answering, lock

    def is_sure(self) -> bool:
        with self._lock:
            return self._answering.is_sure()

    def results(self) -> list[Result]:
        with self._lock:
            return self._answering.results()


class SharedRecognizer(Recognizer):
    """Threads take turns call by call, so listening waits for one match at most."""

    def __init__(self, *arguments: Any) -> None:
        self.lock = threading.RLock()
        super().__init__(*arguments)

    refresh = _in_turn(Recognizer.refresh)
    recognize = _in_turn(Recognizer.recognize)
    chain = _in_turn(Recognizer.chain)
    recognize_take = _in_turn(Recognizer.recognize_take)
    utterance = _in_turn(Recognizer.utterance)
    distances = _in_turn(Recognizer.distances)

    def answering(self, utterance: Utterance) -> Answering:
        """From the words as they are now. A refresh replaces the tables, so a shallow copy keeps these."""
        with self.lock:
            self.refresh()
            return _InTurn(Recognizer.answering(copy(self), utterance), self.lock)
