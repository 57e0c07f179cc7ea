"""Keys and the pointer on Wayland, where each family of compositors has a way of its own."""

from app.commands.errors import ActionError
from app.desktop.controls import Controls
from app.desktop.wayland.portal import GNOME, KDE, Portal, portal_version
from app.desktop.wayland.virtual_devices import KEYBOARDS
from app.desktop.wayland.wire import Compositor
from app.desktop.wayland.wlroots import Wlroots


def connect() -> Controls:
    """What this desktop offers. It sends no input, and asks the user nothing."""
    with Compositor() as compositor:
        if compositor.offers(KEYBOARDS):
            return Wlroots()
        for family in (GNOME, KDE):  # the portal is safe only where the layout and the locks can be read
            if compositor.offers(family.mark):
                portal_version()  # which raises if there is none
                return Portal(family)
    raise ActionError(
        f"This Wayland compositor offers no virtual keyboard ({KEYBOARDS}), and is neither GNOME's nor "
        "KDE's. Turn that protocol on, or use an X11 session."
    )
