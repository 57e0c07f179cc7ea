"""Writing a file so that it is never found half done."""

import os
from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    """Write a draft beside it, and put that in its place in one step. A link goes on leading to it."""
    final = Path(os.path.realpath(path))
    draft = final.with_name(f".wordwarp-{os.urandom(4).hex()}")
    try:
        draft.write_bytes(data)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)
