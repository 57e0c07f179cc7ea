"""Opening a sound file by its content, whatever its name says."""

from __future__ import annotations

import os
import re
import shutil
import stat
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import soundfile

from recognizer.audio import mp3
from recognizer.audio.wav_header import WavHeader, read_header
from recognizer.errors import AudioError

# What phones and browsers record and libsndfile does not read: (offset, signature, ffmpeg's name, ours).
# ffmpeg is told the container, so that it never takes a file for a playlist and follows its links.
_CONTAINERS = (
    (4, b"ftyp", "mov", "an M4A or MP4"),
    (0, b"\x1a\x45\xdf\xa3", "matroska", "a WebM or Matroska"),
    (0, b"\x30\x26\xb2\x75", "asf", "a WMA"),
    (0, b"#!AMR", "amr", "an AMR"),
    (0, b"\xff\xf1", "aac", "an AAC"),
    (0, b"\xff\xf9", "aac", "an AAC"),
    (0, b"caff", "caf", "a compressed CAF"),
    (0, b"wvpk", "wv", "a WavPack"),
    (0, b"OggS", "ogg", "an unusual Ogg"),
)
# The first 12 bytes of the usual formats that libsndfile reads; the last two are MP3.
_SIGNATURE = re.compile(
    rb"(RIFF|RIFX|RF64).{4}WAVE|riff\x2e|FORM.{4}AIF|fLaC|\.snd|NIST_1A|ID3[\2-\4]|" + mp3.FRAME_START,
    re.S,
)
_SUFFIXES = ".aac .aif .aiff .amr .au .caf .flac .m4a .mp3 .oga .ogg .opus .sph .w64 .wav .webm .wma"
FFMPEG_REMEDY = "install ffmpeg (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg)"


class Sound(soundfile.SoundFile):
    """A sound file that is read once, from start to end."""

    def seekable(self) -> bool:
        # Else soundfile seeks after every read, which drops samples from an MP3 and fails at the
        # end of a FLAC file of unstated length.
        return False

    @property
    def is_stream(self) -> bool:
        """Whether it arrives as it is made, so that its stated length means nothing."""
        return not super().seekable()


def is_recording(path: Path) -> bool:
    """Whether a file is meant to be audio, by its name or else its content. It may still be damaged."""
    if path.suffix.lower() in _SUFFIXES.split():
        return True
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                start = file.read(12)
            return bool(_SIGNATURE.match(start) or _container(start))
    return False


@contextmanager
def open_sound(path: Path) -> Iterator[Sound]:
    """The file, ready to read. Whatever goes wrong while it is open becomes an AudioError."""
    try:
        with ExitStack() as stack:
            # Unbuffered, because libsndfile shares the descriptor and its position.
            file = stack.enter_context(path.open("rb", buffering=0))
            yield stack.enter_context(_decoder(path, file, stack))
    except OSError as error:
        cause = "it is a folder; name the recordings in it" if os.path.isdir(path) else error.strerror  # noqa: PTH112
        raise AudioError(f"Cannot read {path}: {cause}.") from error
    except soundfile.LibsndfileError as error:
        cause = error.error_string.removeprefix("Error : ").rstrip(". ")
        raise AudioError(
            f"{path} is damaged or in an unusual encoding ({cause}): save it again as WAV or FLAC."
        ) from error


def _decoder(path: Path, file: BinaryIO, stack: ExitStack) -> Sound:
    status = os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode):  # a pipe, which can be read only once
        return _from_descriptor(file.fileno())
    if status.st_size == 0:
        raise AudioError(f"{path} is an empty file: record it again.")
    header = read_header(file, status.st_size)
    if header and header.ambiguous:
        raise AudioError(
            f"{path} has an inconsistent header ({header.bits}-bit samples, {header.channels} to a frame of "
            f"{header.frame_bytes} bytes): save it again as WAV or FLAC."
        )
    if header and header.unfinished and header.encoding and 0 < header.rate < 2**31:
        return _headerless(file, header)
    if header is None and (offset := mp3.unmeasured_from(file)) is not None:
        return _from_descriptor(stack.enter_context(mp3.piped(file, offset)))
    file.seek(0)
    try:
        return _from_descriptor(file.fileno())
    except soundfile.LibsndfileError:
        file.seek(0)
        start = file.read(12)
        if container := _container(start):
            return stack.enter_context(_through_ffmpeg(path, *container))
        if _SIGNATURE.match(start):
            raise
        raise AudioError(f"{path} is not a recording: use WAV, FLAC, MP3, Ogg, M4A or the like.") from None


def _from_descriptor(descriptor: int) -> Sound:
    # A copy, since libsndfile closes a descriptor that it fails to open, even when asked not to.
    return Sound(os.dup(descriptor))


def _container(start: bytes) -> tuple[str, str] | None:
    if start[8:] in (b"heic", b"avif"):  # photographs share M4A's container
        return None
    found = ((name, kind) for offset, mark, name, kind in _CONTAINERS if start.startswith(mark, offset))
    return next(found, None)


class _Tail:
    """A file from `offset` on, as a file of its own."""

    def __init__(self, file: BinaryIO, offset: int) -> None:
        self._file, self._offset = file, offset
        self.read = file.read
        self.seek(0)

    def seek(self, position: int, whence: int = os.SEEK_SET) -> int:
        return self._file.seek(position + self._offset * (whence == os.SEEK_SET), whence) - self._offset

    def tell(self) -> int:
        return self._file.tell() - self._offset


def _headerless(file: BinaryIO, header: WavHeader) -> Sound:
    samples = _Tail(file, header.offset)
    return Sound(samples, "r", header.rate, header.channels, header.encoding, "LITTLE", "RAW")


@contextmanager
def _through_ffmpeg(path: Path, container: str, kind: str) -> Iterator[Sound]:
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise AudioError(f"{path} is {kind} file: to read it, {FFMPEG_REMEDY}.")
    source = ["-protocol_whitelist", "file", "-f", container, "-i", f"file:{path.absolute()}"]
    # AU is the simplest container that may leave its length open.
    target = ["-map", "0:a:0", "-codec:a", "pcm_f32be", "-f", "au", "pipe:1"]
    with subprocess.Popen(
        [ffmpeg, "-nostdin", "-loglevel", "quiet", *source, *target],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as process:
        assert process.stdout is not None
        try:
            sound = _from_descriptor(process.stdout.fileno())
        except soundfile.LibsndfileError:
            raise AudioError(
                f"{path} is {kind} file that is damaged or has no sound: save it again."
            ) from None
        else:
            yield sound
        finally:
            process.kill()
