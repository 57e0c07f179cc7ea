"""What libsndfile does not read, through ffmpeg."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

import soundfile

from recognizer.audio.inlets import CHUNK_BYTES, Inlet, Stream
from recognizer.audio.signatures import AAC, Container
from recognizer.audio.sound import Sound
from recognizer.errors import AudioError

FFMPEG_REMEDY = "install ffmpeg (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg)"
_MOST_SPOOLED_BYTES = 2**28  # hours of AAC
_COMPLAINT = re.compile(rb"(\[[^]]*\] )*\[(error|fatal|panic)\]")
_DURATION = re.compile(rb"\[info\]   Duration: (\d+):(\d+):(\d+)")
# AU is the simplest container that may leave its length open.
_TARGET = ("-map", "0:a:0", "-codec:a", "pcm_f32be", "-flush_packets", "1", "-f", "au", "pipe:1")


@contextmanager
def through_ffmpeg(source: Path | Inlet, container: Container, name: str) -> Iterator[Sound]:
    ffmpeg = shutil.which("ffmpeg")
    if ffmpeg is None:
        raise AudioError(f"{name} is {container.description} file: to read it, {FFMPEG_REMEDY}.")
    with ExitStack() as stack:
        if isinstance(source, Inlet) and _needs_seeking(source, container):
            source = _spooled(source, Path(stack.enter_context(tempfile.TemporaryDirectory())), name)
        yield stack.enter_context(_decoding(ffmpeg, source, container, name))


@contextmanager
def _decoding(ffmpeg: str, source: Path | Inlet, container: Container, name: str) -> Iterator[Sound]:
    # It is told the container, so that it never takes a file for a playlist and follows its links.
    command = [ffmpeg, "-nostdin", "-nostats", "-loglevel", "level+info", "-f", container.ffmpeg_name]
    process = subprocess.Popen(
        [*command, *_input(source), *_TARGET],
        stdin=subprocess.PIPE if isinstance(source, Inlet) else subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # or Windows opens a console
    )
    assert process.stdout and process.stderr
    log = _Log(process.stderr)
    log.start()
    if isinstance(source, Inlet):
        threading.Thread(target=_feed, args=(source, process.stdin), daemon=True).start()

    def is_faulty() -> bool:
        log.join()
        return process.wait() != 0 or log.complained

    try:
        try:
            sound = Sound(Stream(partial(os.read, process.stdout.fileno())))
        except soundfile.LibsndfileError:
            raise AudioError(
                f"{name} is {container.description} file that is damaged, is cut short or has no sound: "
                "copy or save it again."
            ) from None
        with sound:
            sound.is_faulty = is_faulty
            if container != AAC:  # whose length ffmpeg only estimates
                sound.announced_s = log.length_s
            yield sound
    finally:
        process.kill()
        process.wait()
        process.stdout.close()
        log.join()


def _needs_seeking(source: Inlet, container: Container) -> bool:
    """Most M4A files have their index after the sound."""
    return container.ffmpeg_name == "wv" or (
        container.ffmpeg_name == "mov" and b"moov" not in source.peek(256)
    )


def _spooled(source: Inlet, folder: Path, name: str) -> Path:
    path = folder / "recording"
    with path.open("wb") as file:
        while file.write(source.read_some(CHUNK_BYTES)):
            if file.tell() > _MOST_SPOOLED_BYTES:
                raise AudioError(f"{name} is too large for its format to be piped: name the file instead.")
    return path


def _input(source: Path | Inlet) -> list[str]:
    if isinstance(source, Path):
        return ["-protocol_whitelist", "file", "-i", f"file:{source.absolute()}"]
    return ["-protocol_whitelist", "pipe", "-analyzeduration", "100000", "-i", "pipe:0"]


def _feed(source: Inlet, pipe: IO[bytes]) -> None:
    with suppress(OSError, ValueError), pipe:  # the reader may leave early, and close the source
        while data := source.read_some(CHUNK_BYTES):
            pipe.write(data)
            pipe.flush()


class _Log(threading.Thread):
    """What ffmpeg has said so far. It exits with 0 even from a file that is cut short."""

    def __init__(self, pipe: IO[bytes]) -> None:
        super().__init__(daemon=True)
        self.complained, self._seconds = False, 0
        self._described = threading.Event()
        self._pipe = pipe

    def run(self) -> None:
        with self._pipe:
            for line in self._pipe:
                self.complained |= _COMPLAINT.match(line) is not None
                if found := _DURATION.match(line):
                    self._seconds = (int(found[1]) * 60 + int(found[2])) * 60 + int(found[3])
                if b"Duration: " in line:
                    self._described.set()

    def length_s(self) -> int:
        """0 if the input states none. It is logged before any sound is written."""
        self._described.wait(1)
        self._described.set()
        return self._seconds
