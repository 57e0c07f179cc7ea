"""Keys and the pointer on macOS, through Quartz events."""

from contextlib import suppress

from app.commands.action import ActionError
from app.desktop.macos.controls import MacOS
from app.desktop.macos.keys import read_layout


def prepare() -> None:
    """The first key event of a process loads the layout, which only the main thread may do."""
    with suppress(ImportError):  # `connect` reports it
        import Quartz

        Quartz.CGEventCreateKeyboardEvent(None, 0, False)  # made, and never sent


def connect() -> MacOS:
    try:
        import Quartz
        from ApplicationServices import AXIsProcessTrusted
    except ImportError as error:
        raise ActionError(
            f"Keys cannot be sent: PyObjC does not load ({error}). Reinstall Wordwarp."
        ) from error
    return MacOS(Quartz, AXIsProcessTrusted, read_layout)
