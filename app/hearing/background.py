"""The loop on a microphone and a thread of its own, for a program that has other things to do."""

import threading
from collections.abc import Callable

from app.hearing.loop import Hearing
from app.hearing.purposes import Purpose
from app.sound.microphone import Choice, Microphone, Status
from app.sound.playback import Player


class BackgroundHearing(Hearing):
    """Starts at once, and passes over whatever `player` plays."""

    def __init__(
        self,
        choice: Choice | None,
        purpose: Purpose,
        player: Player,
        status: Callable[[Status], object],
        failed: Callable[[Exception], object],
        show: Callable[[], object],
    ) -> None:
        self.microphone = Microphone(choice)
        super().__init__(
            self.microphone,
            purpose,
            status=status,
            failed=failed,
            show=show,
            audible_since=player.audible_since,
            cues=player.cues,
        )
        self._thread = threading.Thread(target=self.run, name="hearing", daemon=True)
        self._thread.start()

    def close(self, *, wait_s: float = 0.0) -> None:
        self.microphone.close()
        self._thread.join(wait_s)
