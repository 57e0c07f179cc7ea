import os
import shutil
import struct
import subprocess
import tracemalloc
import wave
from contextlib import suppress

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from recognizer.audio import Audio, read_audio, read_blocks, write_wav
from recognizer.errors import AudioError
from tests.corpora import corpus
from tests.recordings import hiss

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # none of these files is cut short
RATE = 48_000
TONE = (0.5 * np.sin(2 * np.pi * 440 * np.arange(RATE * 3 // 2) / RATE)).astype(np.float32)
needs_ffmpeg = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")


def saved(path, samples=TONE, rate=RATE, container="WAV", encoding="PCM_16"):
    soundfile.write(path, samples, rate, encoding, format=container)
    return path


def streamed(path):
    return np.concatenate([block.samples for block in read_blocks(path)])


def assert_is_the_tone(audio):
    assert audio.samples.dtype == np.float32
    assert audio.duration == pytest.approx(1.5, abs=0.1)
    assert np.abs(np.fft.rfft(audio.samples)).argmax() / audio.duration == pytest.approx(440, abs=1)
    assert audio.samples.std() == pytest.approx(0.5 / np.sqrt(2), rel=0.1)


@pytest.mark.parametrize(
    "kind",
    [
        "WAV/PCM_U8",
        "WAV/PCM_24",
        "WAV/FLOAT",
        "WAV/DOUBLE",
        "WAV/ULAW",
        "WAV/IMA_ADPCM",
        "WAV/GSM610",
        "WAVEX/PCM_32",
        "RF64/PCM_16",
        "AIFF/PCM_16",
        "CAF/PCM_16",
        "NIST/PCM_16",
        "FLAC/PCM_16",
        "MP3/MPEG_LAYER_III",
        "OGG/VORBIS",
        "OGG/OPUS",
    ],
)
def test_a_file_is_read_by_its_content(tmp_path, kind):
    path = saved(tmp_path / "语 é.raw", TONE, RATE, *kind.split("/"))
    assert_is_the_tone(read_audio(path))
    np.testing.assert_allclose(streamed(path), read_audio(path).samples, atol=1e-4)


@needs_ffmpeg
@pytest.mark.parametrize("container", ["ipod", "webm", "adts"])
def test_what_phones_and_browsers_record_needs_ffmpeg(tmp_path, monkeypatch, container):
    path = tmp_path / "-take: 1.wav"
    source = saved(tmp_path / "tone.wav", np.c_[0 * TONE, TONE])
    subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", source, "-f", container, path], check=True)
    assert_is_the_tone(read_audio(path))
    with pytest.raises(AudioError, match="longer than 1 s"):
        read_audio(path, longest_s=1)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(AudioError, match="install ffmpeg"):
        read_audio(path)


@needs_ffmpeg
def test_a_damaged_m4a_is_named_as_such(tmp_path):
    (tmp_path / "take").write_bytes(b"\0\0\0\x18ftypM4A " + bytes(100))
    with pytest.raises(AudioError, match="M4A or MP4 file that is damaged"):
        read_audio(tmp_path / "take")


@pytest.mark.parametrize("length", [0, 4096, 0x7FFFFFFF, 0xFFFFFFFF])
@pytest.mark.parametrize("encoding", ["PCM_16", "PCM_24", "FLOAT"])
def test_a_header_that_the_recorder_never_finished(tmp_path, encoding, length):
    path = saved(tmp_path / "take.wav", np.c_[TONE, TONE], encoding=encoding)
    whole, data = read_audio(path), bytearray(path.read_bytes())
    struct.pack_into("<I", data, 4, min(length + 36, 0xFFFFFFFF))
    struct.pack_into("<I", data, data.index(b"data") + 4, length)
    path.write_bytes(data)
    np.testing.assert_array_equal(read_audio(path).samples, whole.samples)


@pytest.mark.parametrize("tail", [b"LIST\x0c\0\0\0INFOabcdefgh", b"id3 \4\0\0\0abcd", b"TAG" + b"x" * 125])
def test_tags_after_the_samples_are_not_sound(tmp_path, tail):
    path = saved(tmp_path / "take.wav")
    path.write_bytes(path.read_bytes() + tail)
    assert len(read_audio(path).samples) == len(TONE)


@needs_ffmpeg
def test_a_flac_stream_of_unstated_length(tmp_path):
    command = ["ffmpeg", "-nostdin", "-v", "error", "-i", saved(tmp_path / "tone.wav"), "-f", "flac", "-"]
    (tmp_path / "take").write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    assert_is_the_tone(read_audio(tmp_path / "take"))


@needs_ffmpeg
def test_a_variable_rate_mp3_of_unstated_length_is_read_to_its_end(tmp_path):
    source = saved(tmp_path / "source.wav", np.r_[hiss(seconds=8, rate=RATE).samples, np.tile(TONE, 10)])
    command = ["ffmpeg", "-nostdin", "-v", "error", "-i", source, "-q:a", "2", "-f", "mp3", "-"]
    (tmp_path / "take").write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    assert read_audio(tmp_path / "take").duration == pytest.approx(23, abs=0.1)
    next(read_blocks(tmp_path / "take"))  # leaving early must not hang


@pytest.mark.parametrize("scale", [1, 2**15, 2**23, 2**31])
def test_floats_at_an_integer_scale(tmp_path, scale):
    path = saved(tmp_path / "take.wav", TONE * scale, encoding="FLOAT")
    np.testing.assert_array_equal(read_audio(path).samples, TONE)
    np.testing.assert_array_equal(streamed(path), TONE)


def test_stray_nans_become_silence(tmp_path):
    samples = TONE.copy()
    samples[[5, 6]] = np.nan, np.inf
    read = read_audio(saved(tmp_path / "take.wav", samples, encoding="FLOAT")).samples
    np.testing.assert_array_equal(read, np.where(np.isfinite(samples), TONE, 0))


@pytest.mark.parametrize("read", [read_audio, streamed])
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "No such file"),
        (lambda path: path.mkdir(), "is a folder"),
        (lambda path: path.touch(), "empty file"),
        (lambda path: path.write_text("Not a sound. " * 99), "not a recording"),
        (lambda path: path.write_text("Not a sound. " * 999, "utf-16"), "not a recording"),
        (lambda path: path.write_bytes(b"RIFF\x24\0\0\0WAVEfmt "), "damaged"),
        (lambda path: saved(path, np.zeros(0)), "no samples"),
        (lambda path: saved(path, np.full(99, np.nan), encoding="FLOAT"), "only NaN"),
        (lambda path: saved(path, rate=100), "100 Hz"),
        (lambda path: saved(path, rate=10**6), "1000000 Hz"),
        (lambda path: saved(path, np.zeros((9, 65))), "65 channels"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(tmp_path, capfd, read, make, cause):
    make(tmp_path / "take.wav")
    with pytest.raises(AudioError, match=rf"take\.wav.*{cause}"):
        read(tmp_path / "take.wav")
    assert capfd.readouterr().err == ""


def test_an_hour_is_refused_whole_and_read_in_blocks_in_little_memory(tmp_path):
    path = saved(tmp_path / "hour.wav", np.zeros(1), 8000)
    header = path.read_bytes()[:40] + struct.pack("<I", 3600 * 8000 * 2)
    path.write_bytes(header)
    os.truncate(path, len(header) + 3600 * 8000 * 2)
    tracemalloc.start()
    try:
        with pytest.raises(AudioError, match="listen --input"):
            read_audio(path)
        assert sum(block.duration for block in read_blocks(path)) == 3600
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("container", ["WAV", "FLAC", "AIFF"])
@given(
    edits=st.lists(st.tuples(st.integers(0, 70), st.integers(0, 255)), max_size=4), size=st.integers(0, 999)
)
def test_a_mutated_file_gives_sound_or_a_clear_error(tmp_path, container, edits, size):
    path = saved(tmp_path / "take", TONE[:400], container=container)
    data = bytearray(path.read_bytes())
    for position, value in edits:
        data[position] = value
    path.write_bytes(data[: 999 - size])
    with suppress(AudioError):
        assert np.isfinite(read_audio(path, warn=len).samples).all()


def test_a_16_bit_take_is_written_as_plain_16_bit_wav(tmp_path):
    write_wav(tmp_path / "take.wav", Audio(np.float32([0, 0.5, -1, 32767 / 32768]), 8000))
    with wave.open(str(tmp_path / "take.wav")) as file:
        assert file.getparams()[:4] == (1, 2, 8000, 4)
        assert struct.unpack("<4h", file.readframes(4)) == (0, 16384, -32768, 32767)


@pytest.mark.parametrize("samples", [hiss().samples / 256, TONE, 3 * TONE, np.float32([1, -1])])
def test_writing_loses_nothing(tmp_path, samples):
    write_wav(tmp_path / "take.wav", Audio(samples, RATE))
    np.testing.assert_array_equal(read_audio(tmp_path / "take.wav").samples, samples)


# Files in the public collection that are damaged, self-contradictory or outside the limits.
REFUSED = {
    "pcmwaveformat-24bit-4byte-48kHz-stereo.wav": "inconsistent header",
    "test-8000Hz-le-3ch-5S-24bit-inconsistent.wav": "inconsistent header",
    "test-1234Hz-le-1ch-10S-20bit-extra.wav": "1234 Hz",
    "test-44100Hz-le-1ch-4bytes-early-eof-no-data.wav": "No 'data' chunk",
    "test-44100Hz-le-1ch-4bytes-incomplete-chunk.wav": "No 'data' chunk",
} | {f"test-8000Hz-le-3ch-5S-{bits}bit.wav": "unimplemented format" for bits in (36, 45, 53, 64)}


@needs_ffmpeg
def test_the_public_collection_of_formats_is_read_as_ffmpeg_reads_it(tmp_path):
    paths = [
        path for path in sorted(corpus("formats").glob("*/*")) if path.suffix in (".wav", ".opus", ".m4a")
    ]
    for path in paths:
        if path.name in REFUSED:
            with pytest.raises(AudioError, match=REFUSED[path.name]):
                read_audio(path)
    # ffmpeg lacks big-endian WAV; the next test covers that.
    readable = [path for path in paths if path.name not in REFUSED and path.read_bytes()[:4] != b"RIFX"]
    assert len(readable) > len(REFUSED)
    inputs = [part for path in readable for part in ("-i", path)]
    outputs = [f"-map {index}:a -codec:a pcm_f32le {index}.wav" for index in range(len(readable))]
    subprocess.run(["ffmpeg", "-nostdin", "-v", "quiet", *inputs, *" ".join(outputs).split()], cwd=tmp_path)
    differing = []
    for index, path in enumerate(readable):
        ours, (theirs, rate) = (
            read_audio(path, warn=len),
            soundfile.read(tmp_path / f"{index}.wav", always_2d=True),
        )
        theirs /= 32768 if np.abs(theirs).max(initial=0) > 1000 else 1
        length = min(len(theirs), len(ours.samples))
        same_length = ours.rate == rate and length >= 0.98 * max(len(theirs), len(ours.samples))
        if not same_length or np.abs(theirs[:length].T - ours.samples[:length]).max(axis=1).min() > 0.01:
            differing.append(path.name)
    assert differing == []


@pytest.mark.parametrize(
    ("big", "little"), [("2ch-32bit-float-be", "2ch-32bit-float-le"), ("be-1ch-4bytes", "le-1ch-4bytes")]
)
def test_byte_order_makes_no_difference(big, little):
    pair = [
        read_audio(corpus("formats", "scipy", f"test-44100Hz-{name}.wav")).samples for name in (big, little)
    ]
    np.testing.assert_allclose(*pair, atol=1e-6)
