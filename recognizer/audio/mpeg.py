"""MP3 and AAC streams, which have no signature: only frames, each of which says where the next begins."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

MP3_START = rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]"
Peek = Callable[[int], bytes]  # gives that many of the first bytes, or all that there are

_SYNC = re.compile(rb"\xff(?=[\xe2-\xfd])")
_SEARCHED_BYTES = 2048  # a broadcast is joined within a frame, and some tags are padded
_PROOF = 4  # frames in a row; samples look like one frame's header often enough
_ID3 = re.compile(rb"ID3[\2-\4]\0[\0-\xff][\0-\x7f]{4}")
_COUNT = re.compile(rb"(?:Xing|Info)(.{4})(.{4})", re.S)  # flags, then the number of frames
_RATES = (44_100, 48_000, 32_000)
_LOW_KILOBITS = (8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160)
_KILOBITS = {  # of MPEG-1, by layer
    2: (32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384),
    3: (32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320),
}


class Frames(NamedTuple):
    offset: int
    is_aac: bool


def tag_bytes(start: bytes) -> int:
    """The size of the ID3 tag that begins so; 0 if none does."""
    if not _ID3.match(start):
        return 0
    footer = 10 if start[5] & 0x10 else 0
    return 10 + footer + sum(byte << 7 * place for place, byte in enumerate(reversed(start[6:10])))


def states_its_length(first_frame: bytes) -> bool:
    count = _COUNT.search(first_frame)
    return count is not None and bool(count[1][3] & 1) and any(count[2])


def find_frames(peek: Peek) -> Frames | None:
    for sync in _SYNC.finditer(peek(_SEARCHED_BYTES)):
        first = peek(sync.start() + 2)[-2:]
        is_aac = first[1] & 0xF6 == 0xF0
        at = sync.start()
        for _ in range(_PROOF):
            header = peek(at + 6)[at:]
            if len(header) < 6 or header[:2] != first:
                break
            if not (size := _aac_bytes(header) if is_aac else _mp3_bytes(header)):
                break
            at += size
        else:
            return Frames(sync.start(), is_aac)
    return None


def _aac_bytes(header: bytes) -> int:
    usual_rate = 3 <= header[2] >> 2 & 15 <= 11  # 48 kHz down to 8 kHz
    size = int.from_bytes(header[3:6]) >> 5 & 0x1FFF
    return size if usual_rate and size > 7 else 0


def _mp3_bytes(header: bytes) -> int:
    version, layer = header[1] >> 3 & 3, 4 - (header[1] >> 1 & 3)
    speed, rate, padding = header[2] >> 4, header[2] >> 2 & 3, header[2] >> 1 & 1
    if version == 1 or layer not in _KILOBITS or speed in (0, 15) or rate == 3:
        return 0
    slowing = {3: 1, 2: 2, 0: 4}[version]  # MPEG-1, 2 and 2.5
    kilobits = (_KILOBITS[layer] if slowing == 1 else _LOW_KILOBITS)[speed - 1]
    samples = 576 if layer == 3 and slowing > 1 else 1152
    return samples * kilobits * 125 * slowing // _RATES[rate] + padding
