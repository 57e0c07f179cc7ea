"""Keys and the pointer on Wayland, where each family of compositors has a way of its own."""

from app.commands.action import ActionError
from app.desktop.controls import Controls
from app.desktop.wayland.wire import Compositor
from app.desktop.wayland.wlroots import KEYBOARDS, Wlroots


def connect() -> Controls:
    """What this desktop offers. It sends no input, and asks the user nothing."""
    with Compositor() as compositor:
        if compositor.offers(KEYBOARDS):
            return Wlroots()
    raise ActionError(f"This Wayland compositor lacks {KEYBOARDS}. Use an X11 session.")
