"""Wordwarp's entry in the menus of Linux desktops."""

from __future__ import annotations

import os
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
    for place in (entry, icon):
        place.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(RESOURCES / "icon.svg", icon)
    entry.write_bytes(entry_for(launcher(), files=True))
    return entry


def remove_entry() -> None:
    for place in _places():
        place.unlink(missing_ok=True)


def launcher() -> list[str]:
    """What opens this installation's window. A desktop's PATH seldom holds an environment's programs."""
    name, python = "wordwarp-gui.exe" if sys.platform == "win32" else "wordwarp", Path(sys.executable)
    program = python.with_name(name) if python.with_name(name).exists() else shutil.which(name)
    return [str(Path(program).absolute())] if program else [str(python), "-P", "-m", "app"]


def entry_for(command: list[str], *, files: bool = False) -> bytes:
    line = " ".join([_quoted(command[0]), *command[1:], *["%f"] * files])
    return (RESOURCES / "wordwarp.desktop").read_bytes().replace(b"wordwarp %f", os.fsencode(line))


def _places() -> tuple[Path, Path]:
    data = platformdirs.user_data_path()
    return data / "applications/wordwarp.desktop", data / "icons/hicolor/scalable/apps/wordwarp.svg"


def _quoted(argument: str) -> str:
    """As the specification asks: escaped for the quotation marks, and then again as a value."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", argument)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'
