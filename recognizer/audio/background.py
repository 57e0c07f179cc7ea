"""libsndfile's work on a thread of its own, so that Ctrl-C always arrives.

On the main thread it could be raised inside a call from libsndfile, which would swallow it and
take the recording to have ended, or write a damaged one.
"""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import TypeVar

T = TypeVar("T")
_PATIENCE_S = 0.2


def off_the_main_thread(work: Callable[[], T]) -> T:
    """The result of brief work. Only the main thread is ever interrupted, so any other does it itself."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    with ThreadPoolExecutor(1, "libsndfile") as helper:
        return helper.submit(work).result()


def in_background(items: Generator[T, None, None]) -> Generator[T, None, None]:
    """The same items and the same exception, made a little ahead."""
    ready: queue.Queue[tuple[T] | Exception | None] = queue.Queue(2)
    unwanted = threading.Event()

    def make() -> None:
        try:
            with closing(items):
                for item in items:
                    ready.put((item,))
                    if unwanted.is_set():
                        return
            ready.put(None)
        except Exception as error:
            ready.put(error)

    maker = threading.Thread(target=make, name="decoding", daemon=True)
    maker.start()
    try:
        while True:
            try:
                made = ready.get(timeout=_PATIENCE_S)  # Windows cannot interrupt an endless wait
            except queue.Empty:
                continue
            if made is None:
                return
            if isinstance(made, Exception):
                raise made
            yield made[0]
    finally:
        unwanted.set()
        with suppress(queue.Empty):
            while True:
                ready.get_nowait()
        maker.join(_PATIENCE_S)  # no longer, since it may be waiting on an idle pipe
