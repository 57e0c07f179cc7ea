"""A named pipe, for Windows. Its name and a secret are in a file of the user's private AppData folder.

Only bytes cross it. `Connection.recv` would unpickle, and `authkey` would let a silent caller block the rest.
"""

from __future__ import annotations

import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Client, Connection, Listener
from pathlib import Path

from app.desktop.remote.protocol import LONGEST_MESSAGE, PATIENCE_S

SUFFIX = ".pipe"


class Door:
    def __init__(self, path: Path, answer: Callable[[bytes], bytes]) -> None:
        self._path, self._answer, self._secret = path, answer, secrets.token_hex(32)
        self._listener, self._closed = Listener(), False  # never a TCP one, where there are pipes
        draft = path.with_suffix(".new")
        draft.write_text(f"{self._secret} {self._listener.address}", "utf-8")
        draft.replace(path)
        self._thread = threading.Thread(target=self._accept, name="control", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed = True
        with suppress(OSError):
            Client(self._listener.address).close()  # nothing else ends the wait for a caller
            self._path.unlink()
        self._thread.join(PATIENCE_S)
        self._listener.close()

    def _accept(self) -> None:
        while not self._closed:
            with suppress(OSError):
                caller = self._listener.accept()
                threading.Thread(target=self._serve, args=[caller], name="control", daemon=True).start()

    def _serve(self, caller: Connection) -> None:
        with caller, suppress(OSError):
            secret, _, message = _received(caller).partition(b" ")
            if secrets.compare_digest(secret, self._secret.encode()):
                caller.send_bytes(self._answer(message))


def exchange(path: Path, message: bytes) -> bytes:
    """Raises ConnectionRefusedError or FileNotFoundError if its owner has gone."""
    secret, _, address = path.read_text("utf-8", "replace").partition(" ")
    with Client(address) as connection:
        connection.send_bytes(f"{secret} ".encode() + message)
        return _received(connection)


def _received(connection: Connection) -> bytes:
    if not connection.poll(PATIENCE_S):
        raise TimeoutError
    try:
        return connection.recv_bytes(LONGEST_MESSAGE)
    except EOFError:
        return b""
