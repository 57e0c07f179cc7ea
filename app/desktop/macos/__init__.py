"""Keys and the pointer on macOS, through Quartz events."""

from contextlib import suppress
from typing import Any

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.desktop.macos.controls import MacOS
from app.desktop.macos.keys import read_layout
from app.desktop.macos.surroundings import MacSurroundings
from app.desktop.macos.tap import Tap


def prepare() -> None:
    """The first key event of a process loads the layout, which only the main thread may do."""
    with suppress(ImportError):  # `connect` reports it
        import Quartz

        Quartz.CGEventCreateKeyboardEvent(None, 0, False)  # made, and never sent


def connect() -> MacOS:
    quartz, services = _frameworks()
    return MacOS(quartz, services.AXIsProcessTrusted, read_layout)


def surroundings() -> MacSurroundings:
    return MacSurroundings(*_frameworks())


def shortcut(chord: Chord) -> Tap:
    return Tap(chord, _frameworks()[0], read_layout)


def _frameworks() -> tuple[Any, Any]:
    try:
        import ApplicationServices
        import Quartz
    except ImportError as error:
        raise ActionError(
            f"The desktop is out of reach: PyObjC does not load ({error}). Reinstall Wordwarp."
        ) from error
    return Quartz, ApplicationServices
