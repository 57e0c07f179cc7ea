"""Running the command line from a test."""

import io
import json
import subprocess
import sys
import threading
from contextlib import redirect_stderr, redirect_stdout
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
