"""A Unix socket, for the same user alone."""

from __future__ import annotations

import errno
import os
import select
import socket
import struct
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from app.desktop.remote.protocol import LONGEST_MESSAGE, PATIENCE_S, RemoteError

SUFFIX = ".sock"
_LONGEST_ADDRESS = 103  # bytes, on macOS
_SOL_LOCAL, _LOCAL_PEERCRED, _XUCRED_SIZE = 0, 1, 76  # macOS's


class Door:
    """Each caller has a thread, so one that hangs keeps no other waiting."""

    def __init__(self, path: Path, answer: Callable[[bytes], bytes]) -> None:
        if path.parent.stat().st_uid != os.geteuid():
            raise RemoteError(f"{path.parent} belongs to another user. Remove it.")
        path.parent.chmod(0o700)
        _clear_away_stale(path.parent)
        self._path, self._answer = path, answer
        self._socket, draft = socket.socket(socket.AF_UNIX), path.with_suffix(".new")
        try:
            with _address_of(draft) as address:
                self._socket.bind(address)
            self._socket.listen()
            draft.replace(path)  # only now: a socket that refuses is cleared away as stale
        except OSError:
            self._socket.close()
            raise
        self._closed, self._closer = os.pipe()
        self._thread = threading.Thread(target=self._accept, name="control", daemon=True)
        self._thread.start()

    def close(self) -> None:
        with suppress(OSError):
            self._path.unlink()
        os.close(self._closer)
        self._thread.join()
        os.close(self._closed)
        self._socket.close()

    def _accept(self) -> None:
        while self._closed not in select.select([self._socket.fileno(), self._closed], [], [])[0]:
            with suppress(OSError):
                caller, _ = self._socket.accept()
                threading.Thread(target=self._serve, args=[caller], name="control", daemon=True).start()

    def _serve(self, caller: socket.socket) -> None:
        with caller, suppress(OSError):
            caller.settimeout(PATIENCE_S)
            if peer_user(caller) == os.geteuid():
                caller.sendall(self._answer(_line(caller)) + b"\n")


def exchange(path: Path, message: bytes) -> bytes:
    """Raises ConnectionRefusedError or FileNotFoundError if its owner has gone."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(PATIENCE_S)
        with _address_of(path) as address:
            connection.connect(address)
        if peer_user(connection) != os.geteuid():
            raise RemoteError("It belongs to another user. Run the command as that user.")
        connection.sendall(message + b"\n")
        return _line(connection)


def peer_user(connection: socket.socket) -> int:
    """Linux's ucred and macOS's xucred both have it second."""
    is_linux = sys.platform == "linux"
    option = (socket.SOL_SOCKET, socket.SO_PEERCRED) if is_linux else (_SOL_LOCAL, _LOCAL_PEERCRED)
    return struct.unpack_from("=II", connection.getsockopt(*option, _XUCRED_SIZE))[1]


def _clear_away_stale(folder: Path) -> None:
    """Logging out ends Wordwarp with a signal, which leaves its socket behind."""
    for path in folder.glob(f"*{SUFFIX}"):
        with socket.socket(socket.AF_UNIX) as probe, _address_of(path) as address:
            probe.setblocking(False)
            if probe.connect_ex(address) == errno.ECONNREFUSED:
                path.unlink(missing_ok=True)


def _line(connection: socket.socket) -> bytes:
    with connection.makefile("rb") as stream:
        return stream.readline(LONGEST_MESSAGE)


@contextmanager
def _address_of(path: Path) -> Iterator[str]:
    """A path that is too long for an address is reached through a link."""
    if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
        yield str(path)
        return
    import tempfile  # slow to import, and seldom needed

    with tempfile.TemporaryDirectory(prefix="wordwarp", dir="/tmp") as short:  # TMPDIR may be long too
        (link := Path(short, "link")).symlink_to(path.parent.absolute())
        yield str(link / path.name)
