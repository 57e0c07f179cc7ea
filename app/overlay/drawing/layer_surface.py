"""A picture that a Wayland compositor lays over all windows, and that takes no key and no click."""

from __future__ import annotations

import os
import tempfile
import time

from PySide6.QtCore import QRect
from PySide6.QtGui import QImage

from app.desktop.wayland_client import OUTPUTS, TIMEOUT_S, Client, Event

NEEDED = ("wl_compositor", "wl_shm", "zwlr_layer_shell_v1", "wp_viewporter", OUTPUTS)
FORMAT = QImage.Format.Format_ARGB32_Premultiplied
ANY_OUTPUT = 0
POLL_S = 0.002
_CREATE_SURFACE, _CREATE_REGION = 0, 1  # wl_compositor
_DESTROY, _ATTACH, _DAMAGE, _SET_INPUT_REGION, _COMMIT = 0, 1, 2, 5, 6  # wl_surface
_CREATE_POOL, _CREATE_BUFFER, _DESTROY_POOL = 0, 0, 1  # wl_shm
_GET_VIEWPORT, _SET_DESTINATION = 1, 2  # wp_viewporter
_GET_LAYER_SURFACE = 0  # zwlr_layer_shell_v1
_SET_SIZE, _SET_ANCHOR, _SET_ZONE, _SET_MARGIN, _SET_KEYBOARD = 0, 1, 2, 3, 4  # zwlr_layer_surface_v1
_ACKNOWLEDGE, _DESTROY_ROLE = 6, 7
_ENTER, _CONFIGURE, _CLOSED = 0, 0, 1  # events
_OVERLAY_LAYER, _TOP_LEFT, _IGNORING_PANELS, _NO_KEYBOARD, _ARGB = 3, 1 | 4, -1, 0, 0


class Shell(Client):
    """A connection, which keeps the latest event of each kind from the objects that are `watched`."""

    def __init__(self) -> None:
        self.watched: dict[int, dict[int, Event]] = {}
        super().__init__()
        self.surfaces, self.memory, self.layers, self.viewports = map(self.bind, NEEDED[:4])
        self.nowhere = self.create(self.surfaces, _CREATE_REGION)

    def sync(self, *files: int) -> list[Event]:
        events = super().sync(*files)
        for event in events:
            if event.sender in self.watched:
                self.watched[event.sender][event.opcode] = event
        return events

    def wait_for(self, sender: int, seconds: float) -> None:
        """Some compositors answer later than `sync` does."""
        deadline = time.monotonic() + seconds
        self.sync()
        while not self.watched[sender] and time.monotonic() < deadline:
            time.sleep(POLL_S)
            self.sync()


class LayerSurface:
    """`place` counts from the output's corner."""

    def __init__(self, shell: Shell, output: int, place: QRect) -> None:
        self.output, self.place, self._shell, self._buffer = output, place, shell, 0
        self._surface = surface = shell.create(shell.surfaces, _CREATE_SURFACE)
        self._role, self._viewport = role, viewport = shell.new_id(), shell.new_id()
        shell.watched |= {surface: {}, role: {}}
        shell.request(shell.layers, _GET_LAYER_SURFACE, role, surface, output, _OVERLAY_LAYER, "wordwarp")
        shell.request(shell.viewports, _GET_VIEWPORT, viewport, surface)
        shell.request(role, _SET_SIZE, place.width(), place.height())
        shell.request(role, _SET_ANCHOR, _TOP_LEFT)
        shell.request(role, _SET_ZONE, _IGNORING_PANELS)
        shell.request(role, _SET_MARGIN, place.y(), 0, 0, place.x())
        shell.request(role, _SET_KEYBOARD, _NO_KEYBOARD)
        shell.request(surface, _SET_INPUT_REGION, shell.nowhere)
        shell.request(surface, _COMMIT)
        shell.wait_for(role, TIMEOUT_S)
        if not shell.watched[role]:
            raise ConnectionError("The compositor gave the overlay no place.")

    @property
    def is_closed(self) -> bool:
        return _CLOSED in self._shell.watched[self._role]

    def entered(self, seconds: float) -> int | None:
        """The output that the compositor has put it on."""
        self._shell.wait_for(self._surface, seconds)
        event = self._shell.watched[self._surface].get(_ENTER)
        return event.number(0) if event else None

    def show(self, image: QImage) -> None:
        """It fills the place, however many pixels it has."""
        if self.is_closed:
            return
        shell, surface, size = self._shell, self._surface, (self.place.width(), self.place.height())
        if configure := shell.watched[self._role].pop(_CONFIGURE, None):
            shell.request(self._role, _ACKNOWLEDGE, configure.number(0))
        before, self._buffer = self._buffer, _buffer_of(image, shell)
        shell.request(self._viewport, _SET_DESTINATION, *size)
        shell.request(surface, _ATTACH, self._buffer, 0, 0)
        shell.request(surface, _DAMAGE, 0, 0, *size)
        shell.request(surface, _COMMIT)
        if before:
            shell.request(before, _DESTROY)

    def destroy(self) -> None:
        self._shell.request(self._role, _DESTROY_ROLE)
        for each in filter(None, (self._viewport, self._surface, self._buffer)):
            self._shell.request(each, _DESTROY)
        del self._shell.watched[self._surface], self._shell.watched[self._role]


def _buffer_of(image: QImage, shell: Shell) -> int:
    """In memory of its own, so that nothing is drawn on while the compositor reads it."""
    pool, buffer = shell.new_id(), shell.new_id()
    with tempfile.TemporaryFile(dir=os.environ.get("XDG_RUNTIME_DIR")) as file:
        file.write(image.constBits())
        file.flush()
        shell.request(shell.memory, _CREATE_POOL, pool, image.sizeInBytes())
        shell.request(
            pool, _CREATE_BUFFER, buffer, 0, image.width(), image.height(), image.bytesPerLine(), _ARGB
        )
        shell.request(pool, _DESTROY_POOL)
        shell.sync(file.fileno())
    return buffer
