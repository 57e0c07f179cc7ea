"""Reading a source: an HTK file, bare samples behind any header, or an ordinary recording."""

from __future__ import annotations

import stat
import struct
import sys
from pathlib import Path

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import Audio, read_audio
from recognizer.audio.sources import is_recording, open_sound
from recognizer.errors import AudioError, ConfigError
from recognizer.htk.editing import segment
from recognizer.htk.files import (
    BIG,
    HEADER_BYTES,
    LARGEST_FILE_BYTES,
    LITTLE,
    NATIVE,
    Parameters,
    Waveform,
    announced_bytes,
    check_width,
    decode,
)
from recognizer.htk.settings import SECOND, Settings
from recognizer.htk.syntax import extended_name

LONGEST_SOURCE_S = 3600

_FULL_SCALE = 32768
_HEADERLESS = ("NOHEAD", "SCRIBE", "ALIEN")
# Each header's size and usual byte order. Both give the period, in quarters of a microsecond, and the count.
_SHORT_HEADERS = {"TIMIT": (12, LITTLE), "OGI": (16, BIG)}


def read_source(name: Path | str, settings: Settings) -> Waveform | Parameters:
    """`name` may select a part, as FILE[FIRST,LAST] does."""
    path, rows = extended_name(name)
    source = _whole(path, settings)
    if isinstance(source, Waveform) and not len(source.samples):
        raise AudioError(f"{path} holds no samples: make it again.")
    return segment(source, *rows) if rows else source


def _whole(path: Path, settings: Settings) -> Waveform | Parameters:
    """Anything with a header that says what it is, is read by that, whichever SOURCEFORMAT is named."""
    if settings.sourceformat in _HEADERLESS:
        return _headerless(path, settings)
    header, size = _read(path, HEADER_BYTES), path.stat().st_size
    order, other = (NATIVE, BIG) if settings.naturalreadorder else (BIG, NATIVE)
    if announced_bytes(header, order) == size:
        check_width(header, order, path)
        found = decode(_read(path), order, path)
        return _waveform(found.samples, found.period, settings) if isinstance(found, Waveform) else found
    if announced_bytes(header, other) == size:
        setting = f"NATURALREADORDER = {'F' if settings.naturalreadorder else 'T'}"
        raise AudioError(f"{path} is an HTK file in the other byte order: set {setting}.")
    if waveform := _behind_short_header(path, header, size, settings):
        return waveform
    if not is_recording(path):
        raise AudioError(
            f"{path} is neither a recording nor a whole HTK file. For raw samples, set SOURCEFORMAT = NOHEAD."
        )
    audio = read_audio(path, longest_s=LONGEST_SOURCE_S)
    if settings.stereomode:
        audio = _channel(path, settings.stereomode, audio)
    return _waveform(audio.samples * _FULL_SCALE, SECOND / audio.rate, settings)


def _read(path: Path, count: int = -1) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise AudioError(f"{path} is a folder, a pipe or a device: name a file.")
        if count < 0 and status.st_size > LARGEST_FILE_BYTES:
            raise AudioError(f"{path} is larger than {LARGEST_FILE_BYTES >> 20} MB: cut it into parts.")
        with path.open("rb") as file:
            return file.read(count)
    except OSError as error:
        raise AudioError(f"Cannot read {path}: {error.strerror}.") from error


def _waveform(samples: Floats, period: float, settings: Settings) -> Waveform:
    """As in HTK, SOURCERATE overrules the header; but that is more often a slip than a wish."""
    wanted = settings.sourcerate or period
    doubt = f"its header says {SECOND / period:.0f} Hz, but SOURCERATE makes it {SECOND / wanted:.0f} Hz."
    return Waveform(samples, wanted, doubt if abs(wanted - period) >= 1 else None)


def _channel(path: Path, side: str, mono: Audio) -> Audio:
    """The left or right channel of a recording that has been read, and so checked, as `mono`."""
    with open_sound(path) as sound:
        if sound.channels == 1:
            return mono
        blocks = []
        while len(block := sound.read(sound.samplerate, dtype="float32", always_2d=True)):
            blocks.append(np.nan_to_num(block[:, int(side == "RIGHT")], posinf=0, neginf=0))
    return Audio(np.concatenate(blocks), mono.rate)


def _headerless(path: Path, settings: Settings) -> Waveform:
    if not settings.sourcerate:
        raise ConfigError("Headerless input needs SOURCERATE: set it to 625 for 16 kHz, or 1250 for 8 kHz.")
    alien = settings.sourceformat == "ALIEN"
    if alien and settings.headersize < 0:
        raise ConfigError("SOURCEFORMAT = ALIEN needs HEADERSIZE: set it to the number of bytes to skip.")
    samples = _samples(path, settings.headersize if alien else 0, _order(settings, NATIVE))
    doubt = None
    if is_recording(path) and not alien:
        doubt = f"if it has a header, as it seems to, {settings.sourceformat} reads that as samples."
    elif not settings.byteorder:
        doubt = f"BYTEORDER is not set, so its samples are taken to be {sys.byteorder}-endian."
    return Waveform(samples, settings.sourcerate, doubt)


def _behind_short_header(path: Path, header: bytes, size: int, settings: Settings) -> Waveform | None:
    """None if the file does not fit the header: the published TIMIT corpus, for one, is in NIST's format."""
    if settings.sourceformat not in _SHORT_HEADERS or len(header) < HEADER_BYTES:
        return None
    skipped, usual = _SHORT_HEADERS[settings.sourceformat]
    order = _order(settings, usual)
    quarters, count = struct.unpack(f"{order}6xhi", header)
    if quarters <= 0 or not skipped <= skipped + 2 * count <= size or header.startswith(b"NIST"):
        return None
    return _waveform(_samples(path, skipped, order)[:count], 2.5 * quarters, settings)


def _order(settings: Settings, usual: str) -> str:
    return {"": usual, "VAX": LITTLE}.get(settings.byteorder, BIG)


def _samples(path: Path, skipped: int, order: str) -> Floats:
    data = memoryview(_read(path))[skipped:]
    return np.frombuffer(data, f"{order}i2", len(data) // 2).astype(np.float32)
