"""What a recognised word does."""

from app.actions.action import Action, ActionError, Kind, Outcome
from app.actions.approval import approve, is_approved, unapproved
from app.actions.commander import Commander
from app.actions.keyboards import keyboard

__all__ = [
    "Action",
    "ActionError",
    "Commander",
    "Kind",
    "Outcome",
    "approve",
    "is_approved",
    "keyboard",
    "unapproved",
]
