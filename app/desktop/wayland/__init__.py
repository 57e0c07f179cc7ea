"""Keys and the pointer on Wayland, where each family of compositors has a way of its own."""

from app.commands.errors import ActionError
from app.desktop.controls import Controls
from app.desktop.wayland import keyboard_state
from app.desktop.wayland.portal import Portal, portal_version
from app.desktop.wayland.wire import Compositor
from app.desktop.wayland.wlroots import KEYBOARDS, Wlroots

# The portal is safe only where the layout and the locks can be read. Each is known by a protocol of its own.
_STATE_READERS = {"gtk_shell1": keyboard_state.of_gnome, "org_kde_plasma_shell": keyboard_state.of_kde}


def connect() -> Controls:
    """What this desktop offers. It sends no input, and asks the user nothing."""
    with Compositor() as compositor:
        if compositor.offers(KEYBOARDS):
            return Wlroots()
        for mark, read_state in _STATE_READERS.items():
            if compositor.offers(mark):
                portal_version()
                return Portal(read_state)
    raise ActionError(
        f"This Wayland compositor offers no virtual keyboard ({KEYBOARDS}), and is neither GNOME's nor "
        "KDE's. Turn that protocol on, or use an X11 session."
    )
