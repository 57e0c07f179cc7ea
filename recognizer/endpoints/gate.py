"""When a run of loud blocks becomes an utterance, and when a pause ends it."""


class Gate:
    """Opens after `opening` loud blocks running; closes after `pause` quiet ones, or at `longest`.

    Every length and position is a count of blocks.
    """

    def __init__(self, opening: int, pause: int, longest: int) -> None:
        self._opening, self._pause, self._longest = opening, pause, longest
        self.position = 0
        self.open_since: int | None = None
        self._run = self._loud_until = 0

    def step(self, opens: bool, holds: bool) -> tuple[int, int] | None:
        """Take a block that may be loud enough to open the gate, or to hold it open.

        Gives the utterance's first block and the one after its last, if this block ended it.
        """
        self.position += 1
        if self.open_since is None:
            self._run = self._run + 1 if opens else 0
            if self._run == self._opening:
                self.open_since, self._loud_until = self.position - self._run, self.position
            return None
        if holds:
            self._loud_until = self.position
        paused = self.position - self._loud_until >= self._pause
        return self.close() if paused or self.position - self.open_since >= self._longest else None

    def close(self) -> tuple[int, int] | None:
        """End the utterance under way, if there is one."""
        start, self.open_since, self._run = self.open_since, None, 0
        return None if start is None else (start, self._loud_until)
