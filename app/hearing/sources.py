"""Where blocks come from: a `Microphone`, or a recording."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from app.sound.microphone import Status
from recognizer.audio import Audio


class Source(Protocol):
    finite: bool  # it runs out, so its last word is whole; any other is cut off wherever it is closed
    unhurried: bool  # set while nothing is happening, when longer blocks will do

    def events(self) -> Iterator[Audio | Status]:
        """Blocks, and changes of status. The blocks after a WAITING status are a new stream."""

    def now(self) -> float:
        """Seconds, as they pass for the speaker."""


class Recorded:
    """Its time passes as it is read, so it is heard as it would have been live, on a machine of any speed."""

    finite = True

    def __init__(self, blocks: Iterable[Audio]) -> None:
        self.unhurried = False
        self._blocks = blocks
        self._read_s = 0.0

    def events(self) -> Iterator[Audio]:
        for block in self._blocks:
            self._read_s += block.duration
            yield block

    def now(self) -> float:
        return self._read_s
