"""As much of Wayland's wire protocol as a client without a window needs.

The overlay's process uses it too, so it stands outside `wayland`, and loads only the standard library.
"""

from __future__ import annotations

import itertools
import os
import socket
import struct
from pathlib import Path
from typing import NamedTuple, Self

TIMEOUT_S = 5.0
DISPLAY = 1  # the object that every connection starts with
OUTPUTS = "zxdg_output_manager_v1"
_SYNC, _GET_REGISTRY, _BIND, _GET_XDG_OUTPUT = 0, 1, 0, 1  # requests
_ERROR, _GLOBAL, _MODE, _POSITION, _SIZE = 0, 0, 1, 0, 1  # events
_CURRENT = 1  # among a mode's flags
_HEADER = struct.Struct("=II")
_MOST_FILES = 28  # that libwayland sends at once


class Event(NamedTuple):
    sender: int
    opcode: int
    body: bytes

    def number(self, index: int) -> int:
        return struct.unpack_from("=i", self.body, 4 * index)[0]

    def text(self, index: int) -> str:
        start = 4 * index + 4
        return self.body[start : start + self.number(index) - 1].decode(errors="replace")


class Offer(NamedTuple):
    name: int
    interface: str
    version: int


class Output(NamedTuple):
    """A monitor."""

    id: int
    described_by: int  # the object that tells when it moves
    area: tuple[int, int, int, int]  # x, y, width and height, after scaling and rotation
    scale: float


class Client:
    """A connection. Requests are gathered until `sync`, which returns once they have been acted on."""

    error: type[Exception] = ConnectionError

    def __init__(self) -> None:
        self.files: list[int] = []  # the descriptors that came with events
        self._ids = itertools.count(DISPLAY + 1)
        self._unsent = self._unread = b""
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(TIMEOUT_S)
        path = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY", "wayland-0"))
        try:
            self._socket.connect(str(path))
        except OSError as error:
            self.close()
            raise self.error(
                f"No Wayland compositor answers at {path}. Check WAYLAND_DISPLAY and XDG_RUNTIME_DIR."
            ) from error
        self.registry = self.create(DISPLAY, _GET_REGISTRY)
        self._offers = [
            Offer(event.number(0), event.text(1), event.number(-1))
            for event in self.sync()
            if (event.sender, event.opcode) == (self.registry, _GLOBAL)
        ]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._socket.close()
        while self.files:
            os.close(self.files.pop())

    def offers(self, interface: str) -> bool:
        return any(offer.interface == interface for offer in self._offers)

    def bind_all(self, interface: str, newest: int = 1) -> list[int]:
        return [
            self.create(self.registry, _BIND, offer.name, interface, min(offer.version, newest))
            for offer in self._offers
            if offer.interface == interface
        ]

    def bind(self, interface: str, newest: int = 1) -> int:
        if not self.offers(interface):
            raise self.error(f"This Wayland compositor lacks {interface}. Update it, or use an X11 session.")
        return self.bind_all(interface, newest)[0]

    def outputs(self) -> list[Output]:
        manager, described = self.bind(OUTPUTS), {}
        for output in self.bind_all("wl_output"):
            described[output] = self.new_id()
            self.request(manager, _GET_XDG_OUTPUT, described[output], output)
        events = self.sync()
        longer_sides = {
            event.sender: max(event.number(1), event.number(2))
            for event in events
            if event.sender in described and event.opcode == _MODE and event.number(0) & _CURRENT
        }
        pairs = {
            (event.sender, event.opcode): (event.number(0), event.number(1))
            for event in events
            if event.sender in described.values() and event.opcode in (_POSITION, _SIZE)
        }
        return [
            Output(output, each, (*pairs[each, _POSITION], *size), longer_sides.get(output, side) / side)
            for output, each in described.items()
            if (size := pairs.get((each, _SIZE))) and (side := max(size))
        ]

    def new_id(self) -> int:
        return next(self._ids)

    def create(self, target: int, opcode: int, *arguments: int | str) -> int:
        """A request whose last argument is the object that it makes."""
        made = self.new_id()
        self.request(target, opcode, *arguments, made)
        return made

    def request(self, target: int, opcode: int, *arguments: int | str) -> None:
        body = b"".join(map(_packed, arguments))
        self._unsent += _HEADER.pack(target, (_HEADER.size + len(body)) << 16 | opcode) + body

    def sync(self, *files: int) -> list[Event]:
        """Send the requests, with the descriptors that they speak of. Returns the events since the last."""
        done = self.create(DISPLAY, _SYNC)
        unsent, self._unsent = self._unsent, b""
        try:
            sent = socket.send_fds(self._socket, [unsent], files) if files else 0
            self._socket.sendall(unsent[sent:])
            return list(itertools.takewhile(lambda event: event.sender != done, iter(self._event, None)))
        except OSError as error:
            self.close()
            raise self.error(f"The Wayland compositor stopped answering ({error}). Try again.") from error

    def _event(self) -> Event:
        sender, size_and_opcode = _HEADER.unpack(self._read(_HEADER.size))
        event = Event(sender, size_and_opcode & 0xFFFF, self._read((size_and_opcode >> 16) - _HEADER.size))
        if (event.sender, event.opcode) == (DISPLAY, _ERROR):
            self.close()
            raise self.error(f"The Wayland compositor refused: {event.text(2)}. See its permissions.")
        return event

    def _read(self, size: int) -> bytes:
        while len(self._unread) < size:
            data, files, _, _ = socket.recv_fds(self._socket, 4096, _MOST_FILES)
            self.files += files
            if not data:
                raise ConnectionResetError("it hung up")
            self._unread += data
        wanted, self._unread = self._unread[:size], self._unread[size:]
        return wanted


def _packed(argument: int | str) -> bytes:
    if isinstance(argument, int):
        return struct.pack("=I", argument & 0xFFFFFFFF)
    text = argument.encode() + b"\0"
    return _packed(len(text)) + text + bytes(-len(text) % 4)
