"""PortAudio at arm's length: each job is a child process that runs `driver`."""

from __future__ import annotations

import json
import subprocess
import sys
from contextlib import suppress
from typing import Any, Self

from app.sound.portaudio import driver
from recognizer.errors import AudioError


class Job:
    """One run of the driver. `stop` may be called from any thread; the rest wait, and belong to one."""

    def __init__(self, *arguments: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", driver.__file__, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the parent
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        with suppress(OSError):  # a line that it never read
            self._process.__exit__(None, None, None)

    def answer(self) -> dict[str, Any]:
        try:
            answer = json.loads(self._output.readline())
        except ValueError:
            raise AudioError("The sound system failed; `wordwarp doctor` may say why.") from None
        if "error" in answer:
            raise AudioError(answer["error"])
        return answer

    def ask_for(self, *batches: int) -> None:
        """Have a recording's next blocks sent in batches of these numbers, each as soon as it is whole."""
        self._write(bytes(batches))

    def read(self, size: int) -> bytes:
        """The next `size` bytes of what was asked for."""
        data = self._output.read(size)
        if len(data) < size:
            frozen = self._process.wait() == driver.EXIT_FROZEN
            raise AudioError(driver.FROZEN if frozen else "The microphone was disconnected.")
        return data

    def send(self, data: bytes) -> None:
        with suppress(OSError), self._input:  # if the job has died, its answer says why
            self._input.write(data)

    def send_line(self, text: str) -> None:
        """Unlike `send`, it leaves the way open for more."""
        self._write(text.encode() + b"\n")

    def stop(self) -> None:
        self._process.kill()

    def _write(self, data: bytes) -> None:
        with suppress(OSError):
            self._input.write(data)
            self._input.flush()
