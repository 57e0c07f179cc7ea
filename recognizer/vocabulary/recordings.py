"""A take's audio as bytes, without loss."""

from __future__ import annotations

import hashlib
import io
import zlib
from contextlib import suppress

import numpy as np
import soundfile

from recognizer import limits
from recognizer.audio import Audio
from recognizer.audio.background import off_the_main_thread
from recognizer.audio.files import exact_encoding
from recognizer.errors import AudioError


def storable(audio: Audio) -> Audio:
    """The audio as float32, if it is fit to be a take."""
    if audio.samples.ndim != 1 or len(audio.samples) == 0:
        raise AudioError("A take needs one channel with at least one sample: record it again.")
    if not limits.LOWEST_RATE <= audio.rate <= limits.HIGHEST_RATE:
        raise AudioError(f"A take's sample rate must be {limits.LOWEST_RATE} to {limits.HIGHEST_RATE} Hz.")
    if audio.duration > limits.LONGEST_TAKE_S:
        raise AudioError(f"A take may last {limits.LONGEST_TAKE_S} s at most: cut the recording into words.")
    if not np.isfinite(audio.samples).all():
        raise AudioError("A take cannot hold NaN or infinite samples: record it again.")
    return Audio(np.asarray(audio.samples, np.float32), int(audio.rate))


def digest(audio: Audio) -> bytes:
    """Tells one recording from another, and a damaged one from an intact one."""
    samples = audio.samples.astype("<f4") + np.float32(0)  # the sum turns -0 into 0
    content = int(audio.rate).to_bytes(4, "little") + samples.astype("<f4").tobytes()
    return hashlib.sha256(content).digest()[:16]


def encode(audio: Audio) -> tuple[str, bytes]:
    """The encoding's name and the data: FLAC where that is exact, else compressed floats."""
    encoding, samples = exact_encoding(audio.samples)
    if encoding != "FLOAT":
        with suppress(soundfile.LibsndfileError):  # FLAC lacks some odd rates
            data = io.BytesIO()
            off_the_main_thread(lambda: soundfile.write(data, samples, audio.rate, encoding, format="FLAC"))
            return "flac", data.getvalue()
    # Exponents compress well once they are apart from the noisy low bytes.
    planes = audio.samples.astype("<f4").view(np.uint8).reshape(-1, 4).T
    return "float-planes", zlib.compress(planes.tobytes(), 1)


def decode(encoding: str, data: bytes, rate: int, frames: int) -> Audio | None:
    """The audio, or None if it is damaged. Never more than `frames` samples are unpacked."""
    with suppress(soundfile.LibsndfileError, zlib.error, ValueError, TypeError):
        if encoding == "flac":
            samples, _ = off_the_main_thread(
                lambda: soundfile.read(io.BytesIO(data), frames, dtype="float32")
            )
            return Audio(samples.reshape(frames), rate)
        if encoding == "float-planes":
            planes = np.frombuffer(zlib.decompressobj().decompress(data, 4 * frames), np.uint8)
            return Audio(planes.reshape(4, frames).T.copy().view("<f4").reshape(frames), rate)
    return None
