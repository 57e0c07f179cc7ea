"""The publisher's file: finding it in a user's folder, and making sure that it is the right one."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from app.second_opinion.errors import InstallError
from recognizer.shipped import whisper

Progress = Callable[[int, int], None]

BLOCK_BYTES = 1 << 20
LFS_POINTER = b"version https://git-lfs"


def checked_file(source: Path, progress: Progress) -> Path:
    """The right file, given itself, its folder, or Hugging Face's cache of it."""
    try:
        path = _find(source)
        _check(path, progress)
    except OSError as error:
        raise InstallError(
            f"{error.filename or source} cannot be read ({error.strerror}): "
            "check its permissions, or copy it elsewhere."
        ) from error
    return path


def _find(source: Path) -> Path:
    if source.is_file():
        return source
    if not source.is_dir():
        raise InstallError(f"There is no folder {source}: give the one that holds {whisper.FILE}.")
    snapshots, cached = f"snapshots/*/{whisper.FILE}", f"models--{whisper.REPOSITORY.replace('/', '--')}"
    places = [source / whisper.FILE]
    for pattern in (snapshots, f"{cached}/{snapshots}", f"hub/{cached}/{snapshots}"):
        places += sorted(source.glob(pattern))
    if found := next(filter(Path.is_file, places), None):
        return found
    if link := next(filter(Path.is_symlink, places), None):
        raise InstallError(f"{link} is a link to a file that is missing: copy the file itself, not the link.")
    raise InstallError(f"{source} holds no {whisper.FILE}: put the one from {whisper.REPOSITORY} there.")


def _check(path: Path, progress: Progress) -> None:
    remedy = f"get {whisper.FILE} from {whisper.REPOSITORY} again"
    with path.open("rb") as file:
        if file.read(len(LFS_POINTER)) == LFS_POINTER:
            raise InstallError(f"{path} is only a Git LFS pointer: run `git lfs pull` in its folder.")
        if (size := path.stat().st_size) != whisper.BYTES:
            raise InstallError(
                f"{path} is cut short or is another file ({size:,} bytes, not {whisper.BYTES:,}): {remedy}."
            )
        file.seek(0)
        digest = hashlib.sha256()
        while block := file.read(BLOCK_BYTES):
            digest.update(block)
            progress(file.tell(), size)
    if digest.hexdigest() != whisper.SHA256:
        raise InstallError(f"{path} is damaged or is another file (its SHA-256 digest is wrong): {remedy}.")
