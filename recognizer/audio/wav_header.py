"""WAV headers that libsndfile would take at their word, and so misread."""

from __future__ import annotations

import struct
from dataclasses import dataclass
from typing import BinaryIO

_EXTENSIBLE = 0xFFFE
_INTEGER = 1
# (format tag, bytes in a sample): libsndfile's name for the encoding
_ENCODINGS = {
    (_INTEGER, 1): "PCM_U8",
    (_INTEGER, 2): "PCM_16",
    (_INTEGER, 3): "PCM_24",
    (_INTEGER, 4): "PCM_32",
    (3, 4): "FLOAT",
    (3, 8): "DOUBLE",
    (6, 1): "ALAW",
    (7, 1): "ULAW",
}
_MOST_CHUNKS = 64


@dataclass(frozen=True)
class WavHeader:
    """What a little-endian WAV file says of itself. Its samples begin `offset` bytes in."""

    tag: int
    channels: int
    rate: int
    frame_bytes: int
    bits: int
    offset: int
    unfinished: bool

    @property
    def encoding(self) -> str | None:
        return _ENCODINGS.get((self.tag, self.frame_bytes // self.channels))

    @property
    def ambiguous(self) -> bool:
        """The sample size and the frame size disagree, and recorders differ on what that means."""
        return self.tag == _INTEGER and self.frame_bytes != self.channels * ((self.bits + 7) // 8)


def read_header(file: BinaryIO, size: int) -> WavHeader | None:
    """The header of a file of `size` bytes, or None if it is not an ordinary WAV file."""
    start = file.read(12)
    if start[:4] != b"RIFF" or start[8:] != b"WAVE":
        return None
    layout = b""
    for _ in range(_MOST_CHUNKS):
        chunk = file.read(8)
        if len(chunk) < 8:
            break
        name, length = struct.unpack("<4sI", chunk)
        offset = file.tell()
        if name == b"fmt ":
            layout = file.read(min(length, 26))
        elif name == b"data" and len(layout) >= 16:
            tag, channels, rate, _, frame_bytes, bits = struct.unpack_from("<HHIIHH", layout)
            if tag == _EXTENSIBLE:
                tag = int.from_bytes(layout[24:], "little")
            unfinished = _samples_follow(file, offset + length, size)
            return WavHeader(tag, channels, rate, frame_bytes, bits, offset, unfinished) if channels else None
        file.seek(offset + length + length % 2)
    return None


def _samples_follow(file: BinaryIO, end: int, size: int) -> bool:
    """Whether sound, rather than tags or padding, lies past the stated end of the samples.

    A recorder that is killed leaves the length at zero, or at that of its first buffer.
    """
    if size - end < 8:
        return False
    file.seek(end)
    following = file.read(9)
    if following.startswith((b"ID3", b"TAG")):
        return False
    for padding in (0, 1):
        name, length = following[padding : padding + 4], following[padding + 4 : padding + 8]
        if name.strip().replace(b"_", b"").isalnum() and int.from_bytes(length, "little") <= size - end:
            return False
    return True
