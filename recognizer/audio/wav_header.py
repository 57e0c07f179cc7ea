"""WAV headers that libsndfile would take at their word, and so misread."""

from __future__ import annotations

import struct
from dataclasses import dataclass, field

from recognizer.audio.inlets import Inlet, Stored, Stream, skip
from recognizer.errors import AudioError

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
_LARGEST_TAG_BYTES = 2**24


@dataclass(frozen=True)
class WavHeader:
    """What a little-endian WAV file says of itself. `length` is in bytes of samples."""

    tag: int
    channels: int
    rate: int
    frame_bytes: int
    bits: int
    length: int = field(compare=False)

    @property
    def encoding(self) -> str | None:
        return _ENCODINGS.get((self.tag, self.frame_bytes // self.channels))

    @property
    def ambiguous(self) -> bool:
        """The sample size and the frame size disagree, and recorders differ on what that means."""
        return self.tag == _INTEGER and self.frame_bytes != self.channels * ((self.bits + 7) // 8)

    def is_unfinished(self, file: Stored) -> bool:
        """Whether sound, rather than tags or padding, lies past the stated end. `file` is at the start.

        A recorder that is killed leaves the length at zero, or at that of its first buffer.
        """
        start = file.tell()
        file.seek(start + self.length)
        unfinished = _are_samples(file.read(9), file.size - start - self.length)
        file.seek(start)
        return unfinished


def is_placeholder(length: int) -> bool:
    """Whether it is what recorders write for "unknown": about the most that 31 or 32 bits hold."""
    return 0x7F00_0000 <= length <= 0x8100_0000 or 0xFE00_0000 <= length <= 0x1_0000_0100 or length >= 2**40


def read_header(inlet: Inlet) -> WavHeader | None:
    """Reads up to the samples. None if it is not an ordinary WAV file."""
    start = inlet.read(12)
    if start[:4] not in (b"RIFF", b"RF64") or start[8:] != b"WAVE":
        return None
    layout, long_length = b"", None
    for _ in range(_MOST_CHUNKS):
        chunk = inlet.read(8)
        if len(chunk) < 8:
            break
        name, length = struct.unpack("<4sI", chunk)
        if name == b"fmt ":
            layout = inlet.peek(min(length, 26))
        elif name == b"ds64":
            long_length = int.from_bytes(inlet.peek(16)[8:], "little")
        elif name == b"data" and len(layout) >= 16:
            length = long_length if long_length is not None and length == 0xFFFF_FFFF else length
            tag, channels, rate, _, frame_bytes, bits = struct.unpack_from("<HHIIHH", layout)
            if tag == _EXTENSIBLE:
                tag = int.from_bytes(layout[24:], "little")
            return WavHeader(tag, channels, rate, frame_bytes, bits, length) if channels else None
        if length > _LARGEST_TAG_BYTES:
            break
        skip(inlet, length + length % 2)
    return None


class StreamedSamples:
    """The samples after a header in a pipe, and those of any WAV files that follow it."""

    def __init__(self, stream: Stream, header: WavHeader, name: str) -> None:
        self.cut_short = False
        self._stream, self._header, self._name = stream, header, name
        self._left = _stated(header)  # None if there is no telling

    def read(self, count: int) -> bytes:
        while self._left == 0:
            if not self._go_on():
                return b""
        data = self._stream.read_some(min(count, self._left or count))
        if self._left:
            self._left -= len(data)
            self.cut_short = not data and self._left > self._header.frame_bytes
        return data

    def _go_on(self) -> bool:
        stream = self._stream
        if _are_samples(stream.peek(9), _LARGEST_TAG_BYTES) and b"RIFF" not in stream.peek(5):
            self._left = None
            return True
        while (start := stream.peek(8)) and not start.startswith(b"RIFF"):
            skip(stream, 8 + int.from_bytes(start[4:], "little") if start[0] else 1)  # a tag, or padding
        if not start:
            return False
        if (header := read_header(stream)) != self._header or header is None:
            raise AudioError(f"{self._name} goes on in another format: send one recording at a time.")
        self._left = _stated(header)
        return True


def _stated(header: WavHeader) -> int | None:
    return None if is_placeholder(header.length) else header.length


def _are_samples(following: bytes, room: int) -> bool:
    """Whether these bytes are no tag, and no chunk of up to `room` bytes."""
    if len(following) < 8 or following.startswith((b"ID3", b"TAG")):
        return False
    for padding in (0, 1):
        name, length = following[padding : padding + 4], following[padding + 4 : padding + 8]
        if name.strip().replace(b"_", b"").isalnum() and int.from_bytes(length, "little") <= room:
            return False
    return True
