"""MP3 files that do not state their length.

libsndfile guesses it from the first frame and stops there, which may be half-way through. From a
pipe it makes no guess, and reads to the end.
"""

from __future__ import annotations

import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

FRAME_START = rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]"
_LENGTH_TAGS = (b"Xing", b"Info", b"VBRI")


def unmeasured_from(file: BinaryIO) -> int | None:
    """Where the frames begin, if this is such a file."""
    file.seek(0)
    start, offset = file.read(10), 0
    if start.startswith(b"ID3"):
        offset = 10 + sum(byte << 7 * place for place, byte in enumerate(reversed(start[6:])))
    file.seek(offset)
    frame = file.read(64)
    return offset if re.match(FRAME_START, frame) and not any(tag in frame for tag in _LENGTH_TAGS) else None


@contextmanager
def piped(file: BinaryIO, offset: int) -> Iterator[int]:
    """A pipe's descriptor that gives the file from `offset` on."""

    def feed() -> None:
        with suppress(OSError), os.fdopen(writer, "wb") as pipe:  # the reader may leave early
            shutil.copyfileobj(file, pipe)

    file.seek(offset)
    reader, writer = os.pipe()
    feeder = threading.Thread(target=feed, daemon=True)
    feeder.start()
    try:
        yield reader
    finally:
        os.close(reader)
        feeder.join()
