"""What a fitted file was made from. Each one carries this record inside it."""

import hashlib
import subprocess
from collections.abc import Iterable
from pathlib import Path

from recognizer.shipped.paths import RESOURCES


def digest(files: Iterable[Path]) -> str:
    """Of their contents, in order."""
    return hashlib.sha256(b"".join(hashlib.sha256(each.read_bytes()).digest() for each in files)).hexdigest()[
        :16
    ]


def text_digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def files_in(path: Path) -> list[Path]:
    return sorted(each for each in path.rglob("*") if each.is_file()) if path.is_dir() else [path]


def record(script: str, corpora: Path, used: Iterable[Path], **more: object) -> dict[str, object]:
    """`used` are files or folders within `corpora`."""
    data = {each.relative_to(corpora).as_posix(): digest(files_in(each)) for each in used}
    return {"script": script, "commit": _commit(), "data": data, **more}


def _commit() -> str:
    """Marked as dirty if the code differs from it. Other fitted files may, as one fit follows another."""

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", *arguments], cwd=RESOURCES.parent, capture_output=True, text=True
        ).stdout

    return (git("rev-parse", "--short", "HEAD").strip() or "unknown") + "-dirty" * bool(
        git("status", "-s", "*.py")
    )
