"""From several channels to one."""

from __future__ import annotations

import numpy as np

from recognizer.arrays import Floats

_MEMORY_SAMPLES = 100_000  # a few seconds at any usual rate
_SWITCH_RATIO = 2.0  # channels that carry the same sound must not take turns


class ChannelPicker:
    """Follows the channel that carries the signal.

    Averaging would halve a microphone with a dead channel and cancel one wired in opposite phase.
    """

    def __init__(self) -> None:
        self._channel = 0
        self._energy: Floats = np.zeros(0)

    def mono(self, block: Floats) -> Floats:
        """One channel of the next (frames, channels) block, as float32."""
        frames, channels = block.shape
        if channels != len(self._energy):
            self._channel, self._energy = 0, np.zeros(channels)
        if channels > 1 and frames > 1:
            # The variance, since a dead channel may still have an offset.
            power = [np.nan_to_num(channel).var(dtype=np.float64) for channel in block.T]
            self._energy = self._energy * np.exp(-frames / _MEMORY_SAMPLES) + frames * np.array(power)
            if self._energy.max() > _SWITCH_RATIO * self._energy[self._channel]:
                self._channel = int(self._energy.argmax())
        return np.ascontiguousarray(block[:, self._channel], dtype=np.float32)
