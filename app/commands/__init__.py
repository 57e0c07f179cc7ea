"""What a recognised word means, and whether it may act. `app.desktop` carries it out."""

from app.commands.action import Action, ActionError, Kind, Outcome
from app.commands.approval import approve, is_approved, unapproved
from app.commands.commander import Commander

__all__ = [
    "Action",
    "ActionError",
    "Commander",
    "Kind",
    "Outcome",
    "approve",
    "is_approved",
    "unapproved",
]
