"""Keeping the child process that draws up to date."""

from __future__ import annotations

import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from app.desktop.display import DRAWING_LIBRARIES, X11_LIBRARIES, DisplayError, check_libraries
from app.overlay.scene import Scene

KEYS_FIRST_S = 0.03  # an answer is shown this much later, or drawing it would slow its keys
RETRY_S = 15.0  # after a child that would not start
DIED = "The overlay closed unexpectedly, and is being started again."
CANNOT_SHOW = "The overlay, the grid and help cannot be shown, though commands still work."
_ALWAYS_A_DISPLAY = ("win32", "darwin")


class Link:
    """No method waits. Its own thread asks for the `scene`, and tells of each kind of `trouble` once."""

    def __init__(self, scene: Callable[[], Scene], trouble: Callable[[str], object]) -> None:
        self._scene, self._trouble = scene, trouble
        self._child: subprocess.Popen[bytes] | None = None
        self._sent: Scene | None = None
        self._told: set[str] = set()
        self._failure, self._failed_at = "", -math.inf
        self._needed: Callable[[], bool] | None = None
        self._closed = False
        self._stale = threading.Event()
        self._thread: threading.Thread | None = None
        self._lock = threading.Lock()

    def prepare(self, needed: Callable[[], bool]) -> None:
        """Start the child before there is anything to show, if its own thread finds that it is `needed`."""
        with self._lock:
            self._needed = needed
        self.refresh()

    def refresh(self) -> None:
        with self._lock:
            if not (self._thread or self._closed):
                self._thread = threading.Thread(target=self._run, name="overlay", daemon=True)
                self._thread.start()
        self._stale.set()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if child := self._child:
                child.kill()
        self._stale.set()

    def _run(self) -> None:
        try:
            while self._stale.wait() and not self._closed:
                time.sleep(KEYS_FIRST_S)
                self._stale.clear()
                self._update()
                if self._closed:  # its wake-up call may just have been cleared
                    return
        finally:
            self._bury()

    def _update(self) -> None:
        scene = self._scene()
        if self._child and self._child.poll() is not None:
            self._bury()
            self._tell(DIED)
        with self._lock:
            needed, self._needed = self._needed, None
        if not self._child and (not scene.is_empty or (needed and needed())):
            if self._start():
                scene = self._scene()  # starting takes a while
            elif not scene.is_empty:
                self._tell(f"{CANNOT_SHOW} {self._failure}")
        if self._child and self._child.stdin and scene != self._sent:
            try:
                self._child.stdin.write(scene.to_line())
                self._child.stdin.flush()
                self._sent = scene
            except OSError:
                self._child.kill()
                self._child.wait()
                self._stale.set()

    def _start(self) -> bool:
        if time.monotonic() < self._failed_at + RETRY_S:
            return False
        with suppress(OSError):
            with self._lock:
                if not self._closed and _has_display():
                    self._child = _spawn()
            if self._child and self._child.stdout and self._child.stdout.readline():
                return True
        self._bury()
        self._failure, self._failed_at = _obstacle(), time.monotonic()
        return False

    def _bury(self) -> None:
        child, self._child, self._sent = self._child, None, None
        if child:
            with suppress(OSError), child:
                child.kill()

    def _tell(self, message: str) -> None:
        if message not in self._told and not self._closed:
            self._told.add(message)
            self._trouble(message)


def _has_display() -> bool:
    return sys.platform in _ALWAYS_A_DISPLAY or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _spawn() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-m", "app.overlay.drawing"],
        cwd=Path(__file__).parents[2],  # so that `app` is this one, whatever the user's folder holds
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for the parent
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _obstacle() -> str:
    if sys.platform in _ALWAYS_A_DISPLAY:
        return "Qt did not start; `wordwarp doctor` may say why."
    if not _has_display():
        return "There is no display: run Wordwarp on a desktop."
    display = os.environ.get("DISPLAY")
    try:
        check_libraries(DRAWING_LIBRARIES | (X11_LIBRARIES if display else {}))
    except DisplayError as error:
        return str(error)
    if not display:
        return "Where Wayland has no layer shell they need Xwayland: install it, or turn it on."
    return f"Qt did not start on the display {display}; `wordwarp doctor` may say why."
