"""Unfinished files. Each is locked while in use, which tells a killed run's from another run's."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

NAME = "wordwarp-unfinished-{}.part"

if sys.platform == "win32":

    def _lock(file: BinaryIO) -> None:
        """Having it open is enough: Windows lets nobody delete it."""

    def _delete_if_abandoned(path: Path) -> None:
        path.unlink()

else:
    import fcntl

    def _lock(file: BinaryIO) -> None:
        with suppress(OSError):  # a file system with no locks; nothing is cleared from it either
            fcntl.flock(file, fcntl.LOCK_EX)

    def _delete_if_abandoned(path: Path) -> None:
        with path.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            path.unlink()


@contextmanager
def scratch_file(folder: Path) -> Iterator[BinaryIO]:
    """A new file, which is deleted afterwards unless it is given to `keep`."""
    while True:
        path = folder / NAME.format(os.urandom(8).hex())
        try:
            with path.open("xb") as file:
                _lock(file)
                if path.exists():  # else another run cleared it just before the lock
                    yield file
                    return
        finally:
            with suppress(OSError):
                path.unlink()


def keep(file: BinaryIO, path: Path) -> None:
    """Put a scratch file in its place in one step, so that even a power cut leaves the old or the new."""
    file.flush()
    os.fsync(file.fileno())
    if sys.platform == "win32":  # which does not rename an open file
        file.close()
    Path(file.name).replace(path)


def clear_leftovers(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.glob(NAME.format("*")):
            with suppress(OSError):
                _delete_if_abandoned(path)
