"""Short sounds that confirm a command or a rejection.

Each is one pure tone that swells and fades smoothly. A room changes its level and its length but not its
pitch, so a narrow notch takes it out of what the microphone hears, and leaves a word spoken over it.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from app.sound.notch import Notch
from app.sound.portaudio import Job
from recognizer.arrays import Floats
from recognizer.audio import Audio
from recognizer.errors import AudioError

PULSE_S = 0.13
LINGERS_S = 0.8  # in a wireless loudspeaker, the room and the microphone's buffers
IDLE_S = 30.0  # until the loudspeaker is given back, if nobody is listening for commands
LATE_S = 1.5  # after which a cue would seem to answer something else


class Cue(NamedTuple):
    hz: float
    pulses: int
    level: float

    @property
    def pitches(self) -> tuple[float, ...]:
        """With the overtones that a small loudspeaker adds."""
        return self.hz, 2 * self.hz, 3 * self.hz

    def samples(self, rate: int) -> Floats:
        swell = np.tile(np.hanning(round(PULSE_S * rate)) ** 2, self.pulses)
        tone = np.sin(2 * np.pi * self.hz * np.arange(len(swell)) / rate)
        return (self.level * swell * tone).astype(np.float32)


DONE = Cue(2640.0, 1, 0.06)
REFUSED = Cue(880.0, 2, 0.1)


class Cues:
    """No method waits. One child keeps the loudspeaker open, since starting one for each cue is too slow.

    `failed` is called on another thread, and not again until a cue has been played.
    """

    def __init__(self, failed: Callable[[str], object] = lambda _: None) -> None:
        self._failed, self._has_failed = failed, False
        self._kept_ready = self._closed = False
        self._next: tuple[Cue, float] | None = None
        self._audible_until = dict.fromkeys((DONE, REFUSED), -math.inf)
        self._notch, self._notched_until = Notch(), -math.inf
        self._job: Job | None = None
        self._running = False
        self._changed = threading.Condition()

    def keep_ready(self, ready: bool) -> None:
        with self._changed:
            was, self._kept_ready = self._kept_ready, ready
            if ready and not was:
                self._wake()

    def play(self, cue: Cue) -> None:
        """After the one that is sounding, in place of any that waits."""
        with self._changed:
            self._next = cue, time.monotonic()
            self._wake()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()
            if self._job:
                self._job.stop()

    def removed_from(self, block: Audio, start_s: float, waited_s: float) -> Audio:
        """For each block of a stream, in turn. It begins at `start_s`, and has waited so long to be heard."""
        began = time.monotonic() - waited_s - block.duration
        audible = [cue for cue, until in self._audible_until.items() if began < until]
        pitches = tuple(sorted({hz for cue in audible for hz in cue.pitches}))
        if pitches:
            self._notched_until = start_s + block.duration
        elif start_s == 0:  # another stream
            self._notched_until = -math.inf
        return self._notch.push(block, pitches)

    def may_have_caused(self, start_s: float) -> bool:
        """Whether a sound that began there in the stream could be a cue's remains, such as a rattle."""
        return start_s < self._notched_until

    def _wake(self) -> None:
        self._changed.notify()
        if not (self._running or self._closed):
            self._running = True
            threading.Thread(target=self._run, name="cues", daemon=True).start()

    def _run(self) -> None:
        try:
            with Job("cues") as self._job:
                if not self._closed:
                    self._serve(self._job)
        except (AudioError, OSError) as error:
            if not (self._closed or self._has_failed):
                self._has_failed = True
                with suppress(RuntimeError):  # the window has closed
                    self._failed(str(error))
            self._next = None
        with self._changed:
            self._running = False
            if self._next:
                self._wake()

    def _serve(self, job: Job) -> None:
        rate = job.answer()["rate"]
        while cue := self._wanted():
            self._audible_until[cue], latency = math.inf, 0.0
            try:
                job.send_line(cue.samples(rate).tobytes().hex())
                latency, self._has_failed = job.answer()["latency"], False
            finally:
                self._audible_until[cue] = time.monotonic() + latency + LINGERS_S

    def _wanted(self) -> Cue | None:
        """Waits for one. None once there is no call for any."""
        with self._changed:
            while not self._closed:
                wanted, self._next = self._next, None
                if wanted and time.monotonic() < wanted[1] + LATE_S:
                    return wanted[0]
                if not (self._changed.wait(IDLE_S) or self._kept_ready):
                    break
        return None
