"""What every system's keyboard and pointer can do."""

from abc import ABC, abstractmethod
from typing import Literal

from app.commands.chord import Chord
from app.desktop.typing_keys import keys_of

Button = Literal["left", "middle", "right"]
DOWN_S = 0.025  # how long a chord's key stays down: a game that polls once a frame must see it


class Controls(ABC):
    """One is kept for as long as commands are obeyed, and used from one thread at a time.

    What cannot be done exactly raises `ActionError`, which names the remedy, before anything is sent.
    A key is one character or a name, as in a `Chord`. Distances are in the desktop's own pixels.
    """

    name: str

    @abstractmethod
    def check(self) -> str:
        """For `doctor`: what shows that input would arrive. It sends none, and asks the user nothing."""

    @abstractmethod
    def press(self, chord: Chord) -> None:
        """Keys that `hold` keeps down join the chord. Locks, and keys under the user's fingers, do not."""

    @abstractmethod
    def type(self, text: str) -> None:
        """The text exactly, whatever is held or locked. Any line end is one Enter."""

    def check_text(self, text: str) -> None:
        """Raise what `type` would, and type nothing."""
        keys_of(text)

    @abstractmethod
    def hold(self, key: str) -> None: ...

    @abstractmethod
    def release(self, key: str) -> None:
        """Also if it was an earlier run that held the key."""

    @abstractmethod
    def button(self, button: Button, *, down: bool) -> None: ...

    @abstractmethod
    def scroll(self, right: int, down: int) -> None:
        """By so many notches of a wheel."""

    @abstractmethod
    def move_by(self, right: int, down: int) -> None: ...

    @abstractmethod
    def move_to(self, x: int, y: int) -> None:
        """In the coordinates that the system lays its monitors out in."""

    @abstractmethod
    def close(self) -> None:
        """Let go of all that is held, and give back what was borrowed."""
