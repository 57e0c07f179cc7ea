"""Files and pipes as objects for libsndfile to read.

It is never given a descriptor. On Windows it takes the end of a pipe for an error, and closes the
handle behind a descriptor but not the descriptor.
"""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import BinaryIO

CHUNK_BYTES = 2**16
_FAILED = -1  # as a position
_ENDLESS = 2**50  # the length that a stream claims
_KEPT_BYTES = 2**18  # how far back a stream can go


class Inlet(ABC):
    """An exception cannot pass through libsndfile, so `readinto` keeps it in `error`."""

    error: Exception | None = None
    exhausted = False  # whether the last byte has been read
    starved = False  # whether the decoder has asked for more than there was

    @abstractmethod
    def read(self, count: int) -> bytes: ...

    @abstractmethod
    def seek(self, position: int, whence: int = os.SEEK_SET) -> None: ...

    @abstractmethod
    def tell(self) -> int: ...

    @abstractmethod
    def rest(self) -> Inlet:
        """What follows the position, as a file of its own."""

    @abstractmethod
    def tail(self, count: int) -> bytes:
        """The last bytes, of those that have come."""

    def read_some(self, count: int) -> bytes:
        """Up to `count` bytes, as soon as there are any."""
        return self.read(count)

    def peek(self, count: int) -> bytes:
        position, data = self.tell(), self.read(count)
        self.seek(position)
        return data

    def readinto(self, buffer: memoryview) -> int:
        try:
            data = self._next(len(buffer))
        except Exception as error:
            self.error, data = error, b""
        self.starved |= len(data) < len(buffer)
        buffer[: len(data)] = data
        return len(data)

    def _next(self, count: int) -> bytes:
        return self.read(count)


class Stored(Inlet):
    """A file on the disk, from where it stands now."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._origin, self._position = file, file.tell(), 0
        self.size = max(0, os.fstat(file.fileno()).st_size - self._origin)

    def read(self, count: int) -> bytes:
        data = b""
        if self._position < self.size:
            self._file.seek(self._origin + self._position)
            data = self._file.read(count)
        self._position += len(data)
        self.exhausted = self._position >= self.size
        return data

    def seek(self, position: int, whence: int = os.SEEK_SET) -> None:
        if (target := position + (0, self._position, self.size)[whence]) >= 0:
            self._position = target

    def tell(self) -> int:
        return self._position

    def rest(self) -> Stored:
        self._file.seek(self._origin + min(self._position, self.size))
        return Stored(self._file)

    def tail(self, count: int) -> bytes:
        self.seek(max(0, self.size - count))
        return self.read(count)


class Stream(Inlet):
    """Bytes that come once, from a function like `os.read`, in constant memory.

    Decoders go back over a header, which is still held. They also look far ahead, for a length or a tag,
    and nothing is lost by it: the end shows zeros, and any other such seek fails.
    """

    def __init__(self, receive: Callable[[int], bytes], length: int = _ENDLESS) -> None:
        self._length = length
        self.eager = False  # whether the decoder can do with fewer bytes than it asks for
        self._receive, self._held, self._dropped, self._position = receive, bytearray(), 0, 0
        self._astray: int | None = None  # the position, while it is out of reach

    def read(self, count: int) -> bytes:
        return self._take(count, count)

    def read_some(self, count: int) -> bytes:
        return self._take(1, count)

    def peek(self, count: int) -> bytes:
        self._await(count)
        first = self._position - self._dropped
        return bytes(self._held[first : first + count])

    def seek(self, position: int, whence: int = os.SEEK_SET) -> None:
        target = position + (0, self._position, self._length)[whence]
        if whence == os.SEEK_END:
            self._astray = target
        elif self._dropped <= target <= self._dropped + len(self._held) + CHUNK_BYTES:
            self._position, self._astray = target, None
        else:
            self._astray = _FAILED

    def tell(self) -> int:
        return self._position if self._astray is None else self._astray

    def rest(self) -> Stream:
        return Stream(self.read_some)

    def tail(self, count: int) -> bytes:
        return bytes(self._held[-count:])

    def _next(self, count: int) -> bytes:
        if self._astray is not None:
            return b"" if self._astray == _FAILED else bytes(max(0, min(count, self._length - self._astray)))
        return self.read_some(count) if self.eager else self.read(count)

    def _await(self, count: int) -> None:
        while not self.exhausted and self._dropped + len(self._held) < self._position + count:
            data = self._receive(CHUNK_BYTES)
            self._held += data
            self.exhausted = not data

    def _take(self, least: int, most: int) -> bytes:
        self._await(least)
        first = self._position - self._dropped
        data = bytes(self._held[first : first + most])
        self._position += len(data)
        if first > 2 * _KEPT_BYTES and data:
            del self._held[: first - _KEPT_BYTES]
            self._dropped += first - _KEPT_BYTES
        return data


def skip(inlet: Inlet, count: int) -> None:
    while count > 0 and (data := inlet.read(min(count, CHUNK_BYTES))):
        count -= len(data)
