"""The connection that actions use."""

from app.commands.errors import ActionError
from app.desktop.wayland_client import Client


class Compositor(Client):
    """Its failures are an action's."""

    error = ActionError
