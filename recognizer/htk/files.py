"""Sources and targets: HTK's own files, headerless samples, and ordinary recordings."""

from __future__ import annotations

import stat
import struct
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.arrays import Floats
from recognizer.audio import read_audio
from recognizer.audio.sources import is_recording
from recognizer.errors import AudioError, ConfigError
from recognizer.htk.kinds import Kind
from recognizer.htk.settings import SECOND, Settings

LONGEST_SOURCE_S = 3600
LARGEST_FILE_BYTES = 2**28

_HEADER = "iihH"  # frames, period, bytes a frame, kind
_HEADER_BYTES = 12
_FULL_SCALE = 32768
_COMPRESSED_PEAK = 32767
_SCALE_FRAMES = 4  # a compressed file counts its two float32 vectors as frames of int16
_CHECKSUM_MODULUS = 36897
_BIG, _LITTLE = ">", "<"
_NATIVE = _LITTLE if sys.byteorder == "little" else _BIG


@dataclass(frozen=True, eq=False)
class Waveform:
    """Samples at 16-bit scale. `doubt` says what had to be assumed in reading them, if anything."""

    samples: Floats
    period: float
    doubt: str | None = None


@dataclass(frozen=True, eq=False)
class Parameters:
    """`vectors` is (frames, values): coefficients, c0, energy, then the deltas of each, and so on."""

    kind: Kind
    vectors: Floats
    period: float


def read_source(path: Path, settings: Settings) -> Waveform | Parameters:
    """Anything with a header is read by its content, whichever SOURCEFORMAT is named."""
    if settings.sourceformat == "NOHEAD":
        return _headerless(path, settings)
    header, size = _read(path, _HEADER_BYTES), path.stat().st_size
    order, other = (_NATIVE, _BIG) if settings.naturalreadorder else (_BIG, _NATIVE)
    if _announced_bytes(header, order) == size:
        return _decode(_read(path), order, path, settings)
    if _announced_bytes(header, other) == size:
        setting = f"NATURALREADORDER = {'F' if settings.naturalreadorder else 'T'}"
        raise AudioError(f"{path} is an HTK file in the other byte order: set {setting}.")
    if not is_recording(path):
        raise AudioError(
            f"{path} is neither a recording nor a whole HTK file. For raw samples, set SOURCEFORMAT = NOHEAD."
        )
    audio = read_audio(path, longest_s=LONGEST_SOURCE_S)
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


def _headerless(path: Path, settings: Settings) -> Waveform:
    if not settings.sourcerate:
        raise ConfigError("Headerless input needs SOURCERATE: set it to 625 for 16 kHz, or 1250 for 8 kHz.")
    data = _read(path)
    order = {"": _NATIVE, "VAX": _LITTLE}.get(settings.byteorder, _BIG)
    doubt = None
    if is_recording(path):
        doubt = "if it has a header, as it seems to, SOURCEFORMAT = NOHEAD reads that as samples."
    elif not settings.byteorder:
        doubt = f"BYTEORDER is not set, so its samples are taken to be {sys.byteorder}-endian."
    samples = np.frombuffer(data, f"{order}i2", len(data) // 2)
    return Waveform(samples.astype(np.float32), settings.sourcerate, doubt)


def _announced_bytes(header: bytes, order: str) -> int | None:
    """The size of the file that begins so, if that can be an HTK header."""
    if len(header) < _HEADER_BYTES:
        return None
    frames, period, frame_bytes, code = struct.unpack(order + _HEADER, header)
    kind = Kind.coded(code)
    if kind is None or frames < 0 or not 0 < period <= SECOND or frame_bytes <= 0:
        return None
    return _HEADER_BYTES + frames * frame_bytes + 2 * ("K" in kind)


def _decode(data: bytes, order: str, path: Path, settings: Settings) -> Waveform | Parameters:
    frames, period, frame_bytes, code = struct.unpack_from(order + _HEADER, data)
    kind = Kind.coded(code)
    assert kind is not None
    damaged = AudioError(f"{path} is a damaged HTK file: make it again.")
    body = data[_HEADER_BYTES:][: frames * frame_bytes]
    if frame_bytes % 2 or ("K" in kind and data[-2:] != _checksum(body, order)):
        raise damaged
    if kind.base == "WAVEFORM":
        if frame_bytes != 2 or kind.qualifiers - {"K"}:
            raise damaged
        return _waveform(np.frombuffer(body, f"{order}i2").astype(np.float32), period, settings)
    kind.check_supported()
    width, spare = divmod(frame_bytes, 2 if "C" in kind else 4)
    statics, uneven = divmod(width, 1 + kind.derivatives)
    if spare or uneven or statics <= len(kind.energies) or frames <= _SCALE_FRAMES * ("C" in kind):
        raise damaged
    with np.errstate(all="ignore"):
        vectors = _expanded(body, width, order) if "C" in kind else np.frombuffer(body, f"{order}f4")
        vectors = vectors.astype(np.float32).reshape(-1, width)
    if not np.isfinite(vectors).all():
        raise damaged
    return Parameters(Kind(kind.base, kind.qualifiers - {"C", "K"}), vectors, period)


def encode(parameters: Parameters, settings: Settings) -> bytes:
    """The bytes of an HTK file."""
    order = _NATIVE if settings.naturalwriteorder else _BIG
    kind, vectors = parameters.kind, parameters.vectors
    storage = {
        letter
        for letter, wanted in (("C", settings.savecompressed), ("K", settings.savewithcrc))
        if wanted or letter in settings.targetkind
    }
    if "C" in storage and kind.base == "LPREFC":
        raise ConfigError("Compressed LPREFC is IREFC, which is not supported: set SAVECOMPRESSED = F.")
    body = _compressed(vectors, order) if "C" in storage else vectors.astype(f"{order}f4").tobytes()
    frames = len(vectors) + _SCALE_FRAMES * ("C" in storage)
    code = Kind(kind.base, kind.qualifiers | storage).code
    header = struct.pack(order + _HEADER, frames, int(parameters.period), len(body) // frames, code)
    return header + body + (_checksum(body, order) if "K" in storage else b"")


def _compressed(vectors: Floats, order: str) -> bytes:
    """Two vectors, A and B, then each value x as the int16 nearest to A x - B."""
    low, high = vectors.min(axis=0).astype(np.float64), vectors.max(axis=0).astype(np.float64)
    spread = high - low
    scale = np.divide(2 * _COMPRESSED_PEAK, spread, out=np.ones_like(spread), where=spread > 1e-20)
    factors = np.array([scale, scale * (high + low) / 2], f"{order}f4")
    steps = np.rint(vectors.astype(np.float64) * factors[0] - factors[1])
    return factors.tobytes() + steps.clip(-_COMPRESSED_PEAK, _COMPRESSED_PEAK).astype(f"{order}i2").tobytes()


def _expanded(body: bytes, width: int, order: str) -> Floats:
    factors = np.frombuffer(body, f"{order}f4", 2 * width).reshape(2, width)
    steps = np.frombuffer(body, f"{order}i2", offset=factors.nbytes).reshape(-1, width)
    return (steps + factors[1]) / factors[0]


def _checksum(body: bytes, order: str) -> bytes:
    """The remainder of the one long number whose digits are the body's 16-bit words."""
    digits = np.frombuffer(body, f"{order}u2").astype(">u2").tobytes()
    return struct.pack(f"{order}H", int.from_bytes(digits) % _CHECKSUM_MODULUS)
