"""How a command ends."""

from typing import NamedTuple

from recognizer.errors import WordwarpError


class ActionError(WordwarpError):
    """An action that is malformed, or that cannot be carried out here."""


class Outcome(NamedTuple):
    ok: bool
    message: str
