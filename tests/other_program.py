"""Another program's window, which reports the keys that arrive in it."""

import os
import re
import shutil
import subprocess

import pytest


class OtherProgram:
    """xev, given the keyboard focus."""

    def __init__(self, folder):
        if not (os.environ.get("DISPLAY") and shutil.which("xev") and shutil.which("xdotool")):
            pytest.skip("needs xev (x11-utils) and xdotool, under xvfb-run")
        self._log = folder / "xev.log"
        self._title = f"other program {os.getpid()}"

    def __enter__(self):
        with self._log.open("wb") as log:
            command = ["xev", "-event", "keyboard", "-name", self._title, "-geometry", "80x80-0-0"]
            self._process = subprocess.Popen(command, stdout=log)
        self.focus()
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()

    def focus(self):
        search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", self._title]
        subprocess.run([*search, "windowfocus", "--sync"], check=True, timeout=30)

    @property
    def keys(self):
        """The keysym name of each key that went down."""
        log = self._log.read_text(errors="replace")
        return re.findall(r"KeyPress event.*?\(keysym 0x\w+, (\w+)\)", log, re.DOTALL)
