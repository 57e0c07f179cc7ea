"""Keys and the pointer on X11, through the XTEST and XKB extensions."""

from app.desktop.x11.controls import X11

__all__ = ["X11"]
