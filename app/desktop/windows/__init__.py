"""Keys and the pointer on Windows, through SendInput."""

from app.desktop.windows.controls import Windows
from app.desktop.windows.user32 import User32


def connect() -> Windows:
    return Windows(User32())
