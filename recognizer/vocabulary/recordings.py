"""A take's audio as bytes, without loss."""

from __future__ import annotations

import hashlib
import io
import zlib
from contextlib import suppress

import numpy as np
import soundfile

from recognizer.audio import Audio
from recognizer.audio.files import exact_encoding


def digest(audio: Audio) -> bytes:
    """Tells one recording from another, and a damaged one from a sound one."""
    samples = audio.samples.astype("<f4") + np.float32(0)  # the sum turns -0 into 0
    return hashlib.sha256(int(audio.rate).to_bytes(4, "little") + samples.astype("<f4").tobytes()).digest()[
        :16
    ]


def encode(audio: Audio) -> tuple[str, bytes]:
    """The encoding's name and the data: FLAC where that is exact, else compressed floats."""
    encoding, samples = exact_encoding(audio.samples)
    if encoding != "FLOAT":
        with suppress(soundfile.LibsndfileError):  # FLAC lacks some odd rates
            data = io.BytesIO()
            soundfile.write(data, samples, audio.rate, encoding, format="FLAC")
            return "flac", data.getvalue()
    # Exponents compress well once they are apart from the noisy low bytes.
    planes = audio.samples.astype("<f4").view(np.uint8).reshape(-1, 4).T
    return "float-planes", zlib.compress(planes.tobytes(), 1)


def decode(encoding: str, data: bytes, rate: int, frames: int) -> Audio | None:
    """The audio, or None if it is damaged. Never more than `frames` samples are unpacked."""
    with suppress(soundfile.LibsndfileError, zlib.error, ValueError, TypeError):
        if encoding == "flac":
            samples, _ = soundfile.read(io.BytesIO(data), frames, dtype="float32")
            return Audio(samples.reshape(frames), rate)
        if encoding == "float-planes":
            planes = np.frombuffer(zlib.decompressobj().decompress(data, 4 * frames), np.uint8)
            return Audio(planes.reshape(4, frames).T.copy().view("<f4").reshape(frames), rate)
    return None
