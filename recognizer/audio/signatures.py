"""Telling a recording by its first bytes, or by its name."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from recognizer.audio.mpeg import MP3_START

START_BYTES = 12
SUFFIXES = frozenset(
    f".{name}"
    for name in "aac aif aiff amr au caf flac m4a mp3 oga ogg opus sph w64 wav webm wma".split()  # noqa: SIM905
)
HEADERLESS_SUFFIXES = frozenset((".raw", ".pcm"))


class Container(NamedTuple):
    """What phones and browsers record and libsndfile does not read."""

    ffmpeg_name: str
    description: str


AAC = Container("aac", "an AAC")
WAV = Container("wav", "a compressed WAV")
_CONTAINERS = (
    (4, b"ftyp", Container("mov", "an M4A or MP4")),
    (0, b"\x1a\x45\xdf\xa3", Container("matroska", "a WebM or Matroska")),
    (0, b"\x30\x26\xb2\x75", Container("asf", "a WMA")),
    (0, b"#!AMR", Container("amr", "an AMR")),
    (0, b"\xff\xf1", AAC),
    (0, b"\xff\xf9", AAC),
    (0, b"caff", Container("caf", "a compressed CAF")),
    (0, b"wvpk", Container("wv", "a WavPack")),
    (0, b"OggS", Container("ogg", "an unusual Ogg")),
)
# The usual formats that libsndfile reads; the last two are MP3.
_USUAL = re.compile(
    rb"(RIFF|RIFX|RF64).{4}WAVE|riff\x2e|FORM.{4}AIF|fLaC|\.snd|NIST_1A|ID3[\2-\4]|" + MP3_START, re.S
)
_RARE = re.compile(rb"RIFF|FORM|dns\.|Creative Voi|PVF1\n")


def is_recording(path: Path) -> bool:
    """Whether a file is meant to be audio, by its name or else its content. It may still be damaged."""
    if path.suffix.lower() in SUFFIXES:
        return True
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                start = file.read(START_BYTES)
            return is_usual(start) or container_of(start) is not None
    return False


def is_usual(start: bytes) -> bool:
    return _USUAL.match(start) is not None


def has_header(start: bytes) -> bool:
    """Beyond doubt, which the two bytes that begin an MP3 or AAC frame are not."""
    return not start.startswith(b"\xff") and bool(
        is_usual(start) or container_of(start) or _RARE.match(start)
    )


def container_of(start: bytes) -> Container | None:
    if start[8:] in (b"heic", b"avif"):  # photographs share M4A's container
        return None
    return next((found for offset, mark, found in _CONTAINERS if start.startswith(mark, offset)), None)
