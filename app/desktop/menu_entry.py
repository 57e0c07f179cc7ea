"""Wordwarp's entry in the menus of Linux desktops."""

from __future__ import annotations

import re
import shutil
import sys
from pathlib import Path

import platformdirs

from recognizer.errors import ConfigError
from recognizer.shipped.paths import RESOURCES


def install_entry() -> Path:
    """Install the entry and its icon for this user, and return the entry's path."""
    if sys.platform in ("win32", "darwin"):
        raise ConfigError("Desktop entries are for Linux: make a shortcut to the wordwarp program instead.")
    entry, icon = _places()
    # By its full path, since a desktop's PATH seldom holds an environment's programs.
    program = Path(sys.executable).with_name("wordwarp")
    command = _quoted(str(program if program.exists() else shutil.which("wordwarp") or "wordwarp"))
    text = (RESOURCES / "wordwarp.desktop").read_text("utf-8").replace("Exec=wordwarp", f"Exec={command}")
    for place in (entry, icon):
        place.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(RESOURCES / "icon.svg", icon)
    entry.write_text(text, "utf-8")
    return entry


def remove_entry() -> None:
    for place in _places():
        place.unlink(missing_ok=True)


def _places() -> tuple[Path, Path]:
    data = platformdirs.user_data_path()
    return data / "applications/wordwarp.desktop", data / "icons/hicolor/scalable/apps/wordwarp.svg"


def _quoted(argument: str) -> str:
    """As the specification asks: escaped for the quotation marks, and then again as a value."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
