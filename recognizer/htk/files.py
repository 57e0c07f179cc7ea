"""HTK's own files: a waveform or parameters, to bytes and back."""

from __future__ import annotations

import struct
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from recognizer.arrays import Floats
from recognizer.errors import AudioError, ConfigError
from recognizer.htk.kinds import Kind
from recognizer.htk.settings import SECOND, Settings

LARGEST_FILE_BYTES = 2**28
MOST_STATICS = 258  # 256 coefficients, c0 and energy

_HEADER = "iihH"  # frames, period, bytes a frame, kind
HEADER_BYTES = 12
_WIDEST_FRAME_BYTES = 32767
_COMPRESSED_PEAK = 32767
_SCALE_FRAMES = 4  # a compressed file counts its two float32 vectors as frames of int16
_CHECKSUM_MODULUS = 36897
BIG, LITTLE = ">", "<"
NATIVE = LITTLE if sys.byteorder == "little" else BIG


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


def announced_bytes(header: bytes, order: str) -> int | None:
    """The size of the file that begins so, if that can be an HTK header."""
    if len(header) < HEADER_BYTES:
        return None
    frames, period, frame_bytes, code = struct.unpack(order + _HEADER, header)
    kind = Kind.coded(code)
    if kind is None or frames < 0 or not 0 < period <= SECOND or frame_bytes <= 0:
        return None
    return HEADER_BYTES + frames * frame_bytes + 2 * ("K" in kind)


def check_width(header: bytes, order: str, path: Path) -> None:
    """From the header alone. USER's values are never converted, so there may be any number."""
    *_, frame_bytes, code = struct.unpack(order + _HEADER, header)
    kind = Kind.coded(code)
    assert kind is not None
    statics = frame_bytes // (2 if "C" in kind.modern else 4) // (1 + kind.derivatives)
    if statics > MOST_STATICS and kind.base != "USER":
        raise AudioError(f"{path} has {statics} static values a frame: the limit is {MOST_STATICS}.")


def decode(data: bytes, order: str, path: Path) -> Waveform | Parameters:
    """`data` is as long as its header announces."""
    frames, period, frame_bytes, code = struct.unpack_from(order + _HEADER, data)
    kind = Kind.coded(code)
    assert kind is not None
    damaged = AudioError(f"{path} is a damaged HTK file: make it again.")
    body = data[HEADER_BYTES:][: frames * frame_bytes]
    if frame_bytes % 2 or ("K" in kind and data[-2:] != _checksum(body, order)):
        raise damaged
    if kind.base == "WAVEFORM":
        if frame_bytes != 2 or kind.qualifiers - {"K"}:
            raise damaged
        return Waveform(np.frombuffer(body, f"{order}i2").astype(np.float32), period)
    integers, kind = kind.base == "IREFC", kind.modern
    kind.check_supported()
    width, spare = divmod(frame_bytes, 2 if "C" in kind else 4)
    statics, uneven = divmod(width, 1 + kind.derivatives)
    if (
        spare
        or uneven
        or statics <= len(kind.energies)
        or frames <= _SCALE_FRAMES * ("C" in kind and not integers)
    ):
        raise damaged
    with np.errstate(all="ignore"):
        if integers:
            vectors = np.frombuffer(body, f"{order}i2") / _COMPRESSED_PEAK
        else:
            vectors = _expanded(body, width, order) if "C" in kind else np.frombuffer(body, f"{order}f4")
        vectors = vectors.astype(np.float32).reshape(-1, width)
    if not np.isfinite(vectors).all():
        raise damaged
    return Parameters(Kind(kind.base, kind.qualifiers - {"C", "K"}), vectors, period)


def encode(data: Waveform | Parameters, settings: Settings) -> bytes:
    """The bytes of the target file."""
    order = NATIVE if settings.naturalwriteorder else BIG
    if isinstance(data, Waveform):  # which HCopy neither compresses nor gives a checksum
        header = struct.pack(order + _HEADER, len(data.samples), int(data.period), 2, Kind("WAVEFORM").code)
        samples = np.rint(data.samples).clip(-(2**15), 2**15 - 1).astype(f"{order}i2").tobytes()
        return samples if settings.targetformat == "NOHEAD" else header + samples
    if settings.targetformat == "NOHEAD":
        raise ConfigError(f"Only a WAVEFORM is written as NOHEAD: write {data.kind} in the format HTK.")
    kind, frames, body = _stored(data, settings.savecompressed or "C" in settings.targetkind, order)
    if len(body) // frames > _WIDEST_FRAME_BYTES:
        raise ConfigError(f"{data.vectors.shape[1]} values a frame do not fit an HTK file: ask for fewer.")
    checked = settings.savewithcrc or "K" in settings.targetkind
    code = (kind.qualified("K") if checked else kind).code
    header = struct.pack(order + _HEADER, frames, int(data.period), len(body) // frames, code)
    return header + body + (_checksum(body, order) if checked else b"")


def _stored(data: Parameters, compressed: bool, order: str) -> tuple[Kind, int, bytes]:
    """The kind and the count of frames for the header, and the body."""
    kind, vectors = data.kind, data.vectors
    if not compressed:
        return kind, len(vectors), vectors.astype(f"{order}f4").tobytes()
    if kind.base != "LPREFC":
        return kind.qualified("C"), len(vectors) + _SCALE_FRAMES, _compressed(vectors, order)
    if np.abs(vectors).max() > 1:
        raise ConfigError("Compressed LPREFC is IREFC, which holds only -1 to 1: set SAVECOMPRESSED = F.")
    integers = np.rint(vectors * _COMPRESSED_PEAK).astype(f"{order}i2")
    return Kind("IREFC", kind.qualifiers), len(vectors), integers.tobytes()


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
