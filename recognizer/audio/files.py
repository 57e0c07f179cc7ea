"""Reading and writing recordings."""

from __future__ import annotations

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from recognizer.arrays import Floats
from recognizer.audio.channels import ChannelPicker
from recognizer.audio.clip import Audio
from recognizer.audio.sources import Sound, open_sound
from recognizer.errors import AudioError
from recognizer.limits import HIGHEST_RATE, LONGEST_RECORDING_S, LOWEST_RATE, MOST_CHANNELS

_BLOCK_SAMPLES = 2**21  # over all channels; holds any ordinary take whole
_PIPE_BLOCK_S = 0.1  # a pipe may be live
_UNKNOWN_FRAMES = 2**62  # libsndfile's count is at least this when the file does not give one
_HEADROOM = 16.0  # floats may overshoot full scale, but one that is 24 dB over holds integers
_INTEGER_SCALES = (2.0**15, 2.0**23, 2.0**31)


def read_audio(path: Path | str, *, longest_s: float = LONGEST_RECORDING_S) -> Audio:
    """A whole recording in any common format, as mono at its own rate."""
    too_long = f"{path} is longer than {longest_s:g} s: cut it into words, or use `wordwarp listen --input`."
    with open_sound(Path(path)) as sound:
        _check_layout(sound, path)
        rate, room = sound.samplerate, longest_s * sound.samplerate
        if not sound.is_stream and room < sound.frames < _UNKNOWN_FRAMES:
            raise AudioError(too_long)
        blocks = []
        for block in _mono_blocks(sound, min(sound.frames, _BLOCK_SAMPLES // sound.channels), path):
            blocks.append(block)
            room -= len(block)
            if room < 0:
                raise AudioError(too_long)
        samples = np.concatenate(blocks)
        return Audio(samples / _full_scale(samples) if _holds_floats(sound) else samples, rate)


def read_blocks(path: Path | str) -> Iterator[Audio]:
    """A recording of any length, about a second at a time, in constant memory."""
    with open_sound(Path(path)) as sound:
        _check_layout(sound, path)
        frames = round(sound.samplerate * _PIPE_BLOCK_S) if sound.is_stream else sound.samplerate
        scale = 1.0
        for block in _mono_blocks(sound, frames, path):
            if _holds_floats(sound):
                scale = max(scale, _full_scale(block))
            yield Audio(block / scale, sound.samplerate)


def write_wav(path: Path | str, audio: Audio) -> None:
    """Write without loss, in the smallest of 16-bit, 24-bit and float samples that holds the audio."""
    encoding, samples = exact_encoding(audio.samples)
    data = io.BytesIO()
    soundfile.write(data, samples, audio.rate, encoding, format="WAV")
    try:
        Path(path).write_bytes(data.getbuffer())
    except OSError as error:
        raise AudioError(f"Cannot write {path}: {error.strerror}.") from error


def exact_encoding(samples: Floats) -> tuple[str, np.ndarray]:
    """The smallest of libsndfile's encodings that loses nothing, and the array to hand it."""
    if len(samples) and samples.min() >= -1 and samples.max() < 1:
        for bits in (16, 24):
            steps = samples * 2.0 ** (bits - 1)
            if np.array_equal(steps, np.rint(steps)):
                return f"PCM_{bits}", steps.astype(np.int32) << (32 - bits)
    return "FLOAT", samples


def _check_layout(sound: Sound, path: Path | str) -> None:
    if not LOWEST_RATE <= sound.samplerate <= HIGHEST_RATE:
        raise AudioError(
            f"{path} has a sample rate of {sound.samplerate} Hz: use {LOWEST_RATE} to {HIGHEST_RATE} Hz."
        )
    if sound.channels > MOST_CHANNELS:
        raise AudioError(f"{path} has {sound.channels} channels: use at most {MOST_CHANNELS}.")


def _mono_blocks(sound: Sound, frames: int, path: Path | str) -> Iterator[Floats]:
    """At least one block. Stray samples that are not numbers become silence."""
    picker, usable, empty = ChannelPicker(), False, True
    while len(block := sound.read(frames, dtype="float32", always_2d=True)):
        empty = False
        if _holds_floats(sound):
            finite = np.isfinite(block)
            block[~finite] = 0
            usable |= bool(finite.any())
        else:
            usable = True
        yield picker.mono(block)
    if empty:
        raise AudioError(f"{path} holds no samples: record it again.")
    if not usable:
        raise AudioError(f"{path} holds only NaN or infinite samples: record or export it again.")


def _holds_floats(sound: Sound) -> bool:
    return sound.subtype in ("FLOAT", "DOUBLE")


def _full_scale(samples: Floats) -> float:
    """1 for an ordinary float file; else the range of the integers that were saved as floats."""
    peak = float(np.abs(samples).max())
    if peak <= _HEADROOM:
        return 1.0
    return next((scale for scale in _INTEGER_SCALES if peak <= _HEADROOM * scale), peak)
