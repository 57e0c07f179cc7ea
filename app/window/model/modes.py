"""The modes that a vocabulary uses."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from app.commands import Action, ActionError, Kind
from app.commands.step import limit_named
from app.window.model.contents import Contents


class Modes(NamedTuple):
    """As `limit_named` writes them."""

    named: list[str]  # in any step or limit
    entered: set[str]

    @classmethod
    def of(cls, contents: Contents, *, edited: str) -> Modes:
        """The `edited` word enters none: limited to a mode, it could not be the way into it."""
        named, entered = set[str](), set[str]()
        for word in (word for word in contents.words.values() if word.action is not None):
            with suppress(ActionError):
                action = Action.from_json(word.action)
                steps = (step for step in action.steps if step.kind is Kind.MODE)
                own = {limit_named(name) for step in steps for name in step.arguments}
                limit = {limit_named(action.only_in_mode)} if action.only_in_mode else set()
                named |= own | limit
                if word.name != edited:
                    entered |= own - limit
        return cls(sorted(named), entered)
