"""A real, private sound server, which a test may speak into, unplug and freeze."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

SCRIPT = Path(__file__).parents[1] / "scripts" / "with-virtual-mic"
RATE = 16_000


class SoundServer:
    """While it runs, it is the only sound system that this process's children can reach."""

    def __init__(self, setenv):
        self._setenv = setenv
        self._players = []
        self._wrapper = None

    def __enter__(self):
        if not shutil.which("pulseaudio"):
            pytest.skip("needs pulseaudio, pulseaudio-utils and libasound2-plugins")
        self.plug_in()
        return self

    def __exit__(self, *_):
        self._clear_away()

    def plug_in(self):
        self._clear_away()
        command = [SCRIPT, "sh", "-c", "env | grep -E '^(PULSE_|ALSA_|VIRTUAL_MIC_)'; echo; cat"]
        self._wrapper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        while line := self._wrapper.stdout.readline().strip():
            self._setenv(*line.split("=", 1))
        self._pid = int(os.environ["VIRTUAL_MIC_PID"])

    def unplug(self):
        os.kill(self._pid, signal.SIGKILL)

    def freeze(self):
        os.kill(self._pid, signal.SIGSTOP)

    def thaw(self):
        os.kill(self._pid, signal.SIGCONT)

    def speak(self, path):
        """Start playing a file into the microphone; the process ends with it."""
        return self._start("paplay", "--latency-msec=60", path)

    def hum(self, folder, seconds=120):
        """A quiet room. Without it the microphone gives exact zeros."""
        path = folder / "room.raw"
        np.random.default_rng(0).normal(0, 3e-4, seconds * RATE).astype("<f4").tofile(path)
        return self._start("paplay", "--raw", "--format=float32le", f"--rate={RATE}", "--channels=1", path)

    def hush(self):
        """Exact zeros, as from a muted microphone."""
        while self._players:
            player = self._players.pop()
            player.kill()
            player.wait()

    def echo(self):
        """Let the microphone hear the loudspeaker."""
        command = ["pactl", "load-module", "module-loopback", "source=speaker.monitor", "sink=mic"]
        subprocess.run([*command, "latency_msec=30"], check=True, capture_output=True)

    def _start(self, *command):
        self._players.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return self._players[-1]

    def _clear_away(self):
        if self._wrapper:
            self._wrapper.communicate()  # the script kills its server as it ends
        self.hush()
