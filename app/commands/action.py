"""An action as a value."""

from __future__ import annotations

import shlex
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from app.commands.chord import Chord
from recognizer.errors import WordwarpError


class ActionError(WordwarpError):
    """An action that is malformed, or that cannot be carried out here."""


class Kind(StrEnum):
    KEYS = "keys"
    TYPE = "type"
    OPEN = "open"
    RUN = "run"
    PAUSE = "pause"
    RESUME = "resume"
    TOGGLE = "toggle"


class Outcome(NamedTuple):
    ok: bool
    message: str


# For each kind: how it is described, and what its first argument is, if it takes any.
_WORDING = {
    Kind.KEYS: ("Press {}", "the keys to press"),
    Kind.TYPE: ("Type “{}”", "the text to type"),
    Kind.OPEN: ("Open {}", "a file or a web address"),
    Kind.RUN: ("Run {}", "a program"),
    Kind.PAUSE: ("Pause listening", None),
    Kind.RESUME: ("Resume listening", None),
    Kind.TOGGLE: ("Pause or resume listening", None),
}


@dataclass(frozen=True)
class Action:
    kind: Kind
    arguments: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        needs = _WORDING[self.kind][1]
        if needs and not (self.arguments and self.arguments[0]):
            raise ActionError(f"This action needs {needs}.")
        if self.kind is not Kind.RUN and len(self.arguments) > bool(needs):
            raise ActionError(f"This “{self.kind}” action has too many arguments. Set it again.")
        if self.kind is Kind.KEYS:
            try:
                Chord.parse(self.arguments[0])
            except ValueError as error:
                raise ActionError(str(error)) from None

    @classmethod
    def from_json(cls, value: object) -> Action:
        match value:
            case {"kind": str(kind), "arguments": list(arguments)} if kind in list(Kind) and all(
                isinstance(argument, str) for argument in arguments
            ):
                return cls(Kind(kind), tuple(arguments))
        raise ActionError("This action is damaged, or comes from a newer release. Set it again.")

    def to_json(self) -> dict[str, Any]:
        return {"kind": self.kind.value, "arguments": list(self.arguments)}

    def __str__(self) -> str:
        """All that it does, on one line. Invisible characters are spelled out: this is what gets approved."""
        detail = shlex.join(self.arguments) if self.kind is Kind.RUN else "".join(self.arguments)
        visible = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in detail)
        return _WORDING[self.kind][0].format(visible)
