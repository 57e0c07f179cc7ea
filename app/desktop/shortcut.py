"""A chord that is watched whichever window has the focus."""

from abc import ABC, abstractmethod
from collections.abc import Collection

from app.commands.chord import Chord
from app.commands.errors import ActionError
from app.commands.step import shown

RELEASE_POLL_S = 0.02  # where the system reports only the press


class Shortcut(ABC):
    """It is made, used and closed on one thread. Each call may raise `ActionError`."""

    trigger = ""  # the keys, for people. Empty while the desktop is still asking the user.

    @abstractmethod
    def is_down(self, wait_s: float, held: Collection[str]) -> bool:
        """It may wait that long for a change.

        `held` are the modifiers that commands keep down. The chord must work with them too, or nobody
        could say "release".
        """

    @abstractmethod
    def close(self) -> None: ...


def written(chord: Chord) -> str:
    return "+".join(key.upper() if len(key) == 1 and key.isascii() else shown(key) for key in chord.keys)


def taken(chord: Chord) -> ActionError:
    return ActionError(f"{written(chord)} belongs to another program. Choose another key.")
