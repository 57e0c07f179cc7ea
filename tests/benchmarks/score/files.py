"""Files in and out: the ways in which recorders save a take, and HTK's features."""

import struct
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import soundfile
import soxr

from tests.benchmarks.score.corpora import takes
from tests.benchmarks.score.sound import RATE, load

HTK_TOLERANCE = 0.01


def saved_variants(samples):
    """One utterance as recorders save it: name, samples, rate, container, encoding."""
    x = 0.5 * samples / np.abs(samples).max()
    at = {rate: soxr.resample(x, RATE, rate) for rate in (8000, 11025, 22050, 44100, 48000, 96000)}
    for rate, resampled in at.items():
        yield f"{rate}.wav", resampled, rate, "WAV", "PCM_16"
    for encoding in ("PCM_U8", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW", "ALAW", "IMA_ADPCM"):
        yield f"{encoding}.wav", x, RATE, "WAV", encoding
    for container in ("WAVEX", "RF64", "AIFF", "AU", "CAF", "NIST", "FLAC"):
        yield f"take.{container.lower()}", x, RATE, container, "PCM_16"
    yield "take.mp3", at[44100], 44100, "MP3", "MPEG_LAYER_III"
    yield "take.ogg", at[48000], 48000, "OGG", "VORBIS"
    yield "take.opus", at[48000], 48000, "OGG", "OPUS"
    yield "flac named as.WAV", x, RATE, "FLAC", "PCM_16"
    hiss = np.random.default_rng(0).normal(0, 1e-4, len(x))
    for name, changed in {
        "stereo": np.c_[x, x],
        "dead left channel": np.c_[hiss, x],
        "opposite phase": np.c_[x, -x],
        "four channels": np.c_[hiss, hiss, x, hiss],
        "quiet": x / 40,
        "clipped": np.clip(4 * x, -1, 0.999),
        "offset": x + 0.3,
        "hum": x + 0.03 * np.sin(2 * np.pi * 50 * np.arange(len(x)) / RATE),
        "long digital silence": np.pad(x, 5 * RATE),
        "button click": np.r_[np.zeros(800), 0.9 * np.hanning(40), np.zeros(8000), x],
        "слово é 語": x,
    }.items():
        yield f"{name}.wav", changed, RATE, "WAV", "PCM_16"
    yield "float at integer scale.wav", x * 32768, RATE, "WAV", "FLOAT"


def variants(bench, speaker, scratch):
    """An enrolled take, saved in each of those ways, must still be accepted as its word."""
    word, (take, *_) = list(takes(speaker).items())[2]
    files = []
    for name, samples, rate, container, encoding in saved_variants(load(take)):
        soundfile.write(scratch / name, samples, rate, format=container, subtype=encoding)
        files.append(scratch / name)
    results = bench.product.recognize(bench.enroll(speaker, scratch), files)
    wrong = [file.name for file, result in zip(files, results, strict=True) if result["word"] != word]
    if wrong:
        print(f"  {speaker.parent.name} {speaker.name} '{word}':", ", ".join(wrong))
    return {"variants misread": len(wrong)}


def header_and_values(path):
    data = path.read_bytes()
    frames, _, frame_bytes, _ = header = struct.unpack(">iihH", data[:12])
    return header, np.frombuffer(data, ">f4", frames * frame_bytes // 4, 12)


def htk(bench):
    """`features` against HCopy's own output: the same header, and nearly the same values."""
    [source], differ = bench.corpora.matching("htk/test.wav"), 0
    for config in bench.corpora.matching("htk/*.conf"):
        with TemporaryDirectory() as scratch:
            bench.product.run("features", "-C", config, source, Path(scratch, "out.htk"))
            header, ours = header_and_values(Path(scratch, "out.htk"))
        wanted, theirs = header_and_values(config.with_suffix(".htk"))
        error = float(np.abs(ours - theirs).max()) if header == wanted else np.inf
        print(f"  {config.stem}: largest difference {error:.2g}")
        differ += not error <= HTK_TOLERANCE  # so that a NaN differs
    return {"HTK files that differ": differ}
