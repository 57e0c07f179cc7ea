"""Running the command line from a test."""

import io
import json
import subprocess
import sys
import threading
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

from app.cli import main

ROOT = Path(__file__).parents[3]


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    def refused(self, cause):
        """Whether it failed with one line that names the cause."""
        return self.status != 0 and len(self.err.splitlines()) == 1 and cause in self.err


def wordwarp(*arguments):
    """Run a command in this process."""
    hooks = sys.excepthook, threading.excepthook
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        finally:
            sys.excepthook, threading.excepthook = hooks
    return Ran(status, out.getvalue(), err.getvalue())


def start(*arguments, **options):
    """Start a command as a process of its own."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([sys.executable, "-m", "app", *map(str, arguments)], cwd=ROOT, **pipes)


@contextmanager
def watched(*arguments, **options):
    """A command that is killed afterwards, or sooner, so that no wait for a line lasts for ever."""
    with start(*arguments, **options) as process:
        watchdog = threading.Timer(90, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def wait_until_listening(process):
    while not (line := process.stderr.readline()).startswith("Listening"):
        assert line, "it ended"


def feed(process, audio):
    """As samples with no header, through a standard input that stays open."""
    process.stdin.buffer.write(headerless(audio))
    process.stdin.flush()


def headerless(audio):
    return (audio.samples * 32767).astype("<i2").tobytes()


def takes_of(vocabulary):
    return {line["word"]: line["takes"] for line in wordwarp("words", vocabulary, "--json").lines}
