"""What an exported folder says in wordwarp.json, because folder and file names cannot."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from recognizer.audio import Span
from recognizer.errors import ConfigError
from recognizer.text import read_text, word_name

FILE_NAME = "wordwarp.json"
VERSION = 1


@dataclass(frozen=True)
class Entry:
    """One word. `folder` is only ever compared with the folders that exist, never opened."""

    name: str
    folder: str
    strictness: float | None = None
    action: dict[str, Any] | None = None


@dataclass(frozen=True)
class Manifest:
    words: list[Entry] = field(default_factory=list)
    wake_word: str | None = None
    bounds: dict[str, Span] = field(default_factory=dict)  # by "folder/file"

    def write(self, folder: Path) -> None:
        text = json.dumps({"version": VERSION} | asdict(self), ensure_ascii=False, indent=2)
        (folder / FILE_NAME).write_text(text + "\n", "utf-8", "backslashreplace")

    @classmethod
    def read(cls, folder: Path) -> Manifest:
        """The folder's manifest, or an empty one if it has none."""
        path = folder / FILE_NAME
        if not path.is_file():
            return cls()
        try:
            saved = json.loads(read_text(path))
            if saved["version"] > VERSION:
                raise ConfigError(f"{path} is from a newer release of Wordwarp: upgrade to read it.")
            wake_word = saved.get("wake_word")
            return cls(
                [_entry(word) for word in saved["words"]],
                None if wake_word is None else word_name(wake_word),
                {file: Span(*map(float, span)) for file, span in saved.get("bounds", {}).items()},
            )
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
            raise ConfigError(
                f"{path} is damaged: mend it, or delete it to enrol the audio alone."
            ) from error


def _entry(word: dict[str, Any]) -> Entry:
    entry = Entry(word_name(word["name"]), str(word["folder"]), word.get("strictness"), word.get("action"))
    if not (0 <= (entry.strictness or 0) <= 1 and isinstance(entry.action, dict | None)):
        raise ValueError("impossible word")
    return entry
