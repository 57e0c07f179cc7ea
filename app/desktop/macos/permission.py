"""macOS's Accessibility permission."""

from app.commands.errors import ActionError


def not_allowed(what: str) -> ActionError:
    return ActionError(
        f"macOS has not allowed {what}. In System Settings, under Privacy & Security, turn on "
        "Accessibility for the program that starts Wordwarp, such as Terminal, and start it again."
    )
