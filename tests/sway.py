"""A real sway with no screen, and wev to say what arrives in a window."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.processes import started, wait_for

NOBODY = 65534
CONFIG = "default_border none\nfocus_follows_mouse no\noutput HEADLESS-1 resolution 800x600 position 0 0\n"
SHIFT, CAPS_LOCK, CTRL, ALT, NUM_LOCK, SUPER, ALTGR = 1, 2, 4, 8, 16, 64, 128


class Sway:
    def __init__(self, folder, user):
        self._folder, self._user = folder, user
        self._ipc = wait_for(lambda: next(folder.glob("sway-ipc.*"), None))
        display = wait_for(lambda: next(folder.glob("wayland-?"), None))
        self.environment = {"XDG_RUNTIME_DIR": str(folder), "WAYLAND_DISPLAY": display.name}

    def tell(self, *arguments):
        command = ["swaymsg", "--socket", self._ipc, "--raw", *arguments]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    def x11_program(self, command, **options):
        """Started under Xwayland, as sway's user, since it lets no other in."""
        path = self._folder / "display"
        self.tell(f"exec echo $DISPLAY > {path}")
        display = wait_for(lambda: path.exists() and path.read_text().strip())
        environment = {"PATH": os.defpath, "DISPLAY": display, "LC_ALL": "C.UTF-8"}
        return started(command, env=environment, **self._user, **options)


@contextmanager
def headless_sway(monitors=1, config=""):
    """While it runs, it is this process's Wayland desktop."""
    if not (shutil.which("sway") and shutil.which("wev")):
        pytest.skip("needs Linux, with sway and wev")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="sway")))
        (folder / "config").write_text(CONFIG + config)
        user = {}
        if os.geteuid() == 0:  # which sway refuses
            os.chown(folder, NOBODY, NOBODY)
            user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
        environment = {"PATH": os.defpath, "HOME": folder, "XDG_RUNTIME_DIR": folder}
        environment |= {"WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman"}
        environment["WLR_HEADLESS_OUTPUTS"] = str(monitors)
        stack.enter_context(started(["sway", "--config", folder / "config"], env=environment, **user))
        sway, patch = Sway(folder, user), stack.enter_context(pytest.MonkeyPatch.context())
        for name, value in sway.environment.items():
            patch.setenv(name, value)
        yield sway


class KeyEvent(NamedTuple):
    down: bool
    code: int  # as Linux numbers it
    keysym: str
    text: str
    modifiers: int  # held
    locks: int
    ms: int


class Witness:
    """A window of wev's. It must be opened after the seat has its keyboard and pointer."""

    _KEY = re.compile(
        r"time: (\d+); key: (\d+); state: (\d).*\n\s+sym: (\S+) +\(\d+\), utf8: '((?s:.*?))'\n"
        r"|depressed: (\w{8}).*\n.*\n\s+locked: (\w{8})"
    )

    def __init__(self, log):
        self._log, self._start, self._state = log, 0, (0, 0)

    def said(self):
        """Since `forget`."""
        return self._log.read_bytes()[self._start :].decode(errors="replace")

    def forget(self):
        self._state = self._read()[1]
        self._start = self._log.stat().st_size

    def key_events(self):
        return self._read()[0]

    def pointer(self, kind):
        """What follows the time, in each event of that kind."""
        return re.findall(rf"wl_pointer\] {kind}: (?:serial: \d+; )?(?:time: \d+; )?(.*)", self.said())

    def _read(self):
        events, state = [], self._state
        for ms, code, down, keysym, text, held, locked in self._KEY.findall(self.said()):
            if held:
                state = (int(held, 16), int(locked, 16))
            else:
                events.append(KeyEvent(down == "1", int(code) - 8, keysym, text, *state, int(ms)))
        return events, state


@contextmanager
def witness(folder):
    log = folder / "wev.log"
    with log.open("wb") as file, started(["stdbuf", "--output=L", "wev"], stdout=file):
        seen = Witness(log)
        wait_for(lambda: "wl_keyboard] enter" in seen.said())
        yield seen
