"""All that it takes to obey commands, for the window and for `listen --act`."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Self

from app.commands import Commander
from app.desktop.performer import Performer
from app.feedback import Feedback
from app.sound.cues import Cues
from app.sound.microphone import State, Status
from recognizer.vocabulary import Vocabulary

LETTING_GO_S = 2.0


class HandsFree:
    """`trouble` is told, on any thread, when the overlay cannot be shown."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        clock: Callable[[], float] = time.monotonic,
        *,
        cues: Cues | None = None,
        trouble: Callable[[str], object] = lambda _: None,
    ) -> None:
        self.performer = Performer()
        self.commander = Commander(vocabulary, self.performer, clock)
        self.feedback = Feedback(self.commander, lambda: self.performer.held, cues or Cues(trouble), trouble)
        self.commander.changed = self.performer.changed = self.feedback.refresh

    def __enter__(self) -> Self:
        self.performer.get_ready()
        return self

    def __exit__(self, error: object, *_: object) -> None:
        try:
            if error is None:
                self.performer.close(wait_s=None)  # a recording's last commands are still to be done
        finally:
            self.close()

    def follow_microphone(self, status: Status) -> None:
        """Nothing may stay held where nobody can say "release"."""
        if status.state not in (State.WAITING, State.LIVE):
            self.commander.halt()

    def close(self) -> None:
        """Stop, and let go of all that is held. Any thread may call it."""
        self.performer.stop()
        self.feedback.close()
        self.performer.close(LETTING_GO_S)
