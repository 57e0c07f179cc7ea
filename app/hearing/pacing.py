"""Commands from a recording, as far apart as they were spoken."""

import time
from collections.abc import Callable
from dataclasses import replace

from app.hearing.purposes import Purpose
from recognizer.recognition import Result


class Pace:
    """A recording is read faster than it was made. Without this, "release" would stop what is long done."""

    def __init__(self) -> None:
        self._spoken_s, self._since = 0.0, time.monotonic()

    def now(self) -> float:
        """When the latest breath was answered, in the recording."""
        return self._spoken_s

    def keeping(self, purpose: Purpose, is_idle_within: Callable[[float], object]) -> Purpose:
        """`is_idle_within(seconds)` waits for the desktop, so a recording waits only while that is busy."""

        def deliver(results: list[Result]) -> None:
            spoken_s = results[0].decided or results[-1].end
            is_idle_within(max(0.0, spoken_s - self._spoken_s - (time.monotonic() - self._since)))
            self._spoken_s, self._since = spoken_s, time.monotonic()
            purpose.deliver(results)

        return replace(purpose, deliver=deliver)
