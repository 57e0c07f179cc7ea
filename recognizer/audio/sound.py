"""One recording as libsndfile decodes it, and whether all of it was there."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

import numpy as np
import soundfile

from recognizer.arrays import Floats
from recognizer.audio.inlets import Inlet, Stored, Stream
from recognizer.audio.wav_header import is_placeholder

_UNKNOWN_FRAMES = 2**40  # libsndfile's count is at least this when the file does not give one
# libsndfile reads what there is of a file, and only its log tells that there should be more.
_SIZES = re.compile(r"^ *(?:data|SSND|Data Size|riff|Riff size) *: (\d+) \(should be (\d+)\)", re.M)
_OGG_PAGE = re.compile(rb"OggS\0(?=(.).{20}(.))", re.S)  # its flags, and how many segments it has
_LARGEST_OGG_PAGE = 2**16
_NIST_COUNT = re.compile(rb"NIST_1A.*sample_count -i (\d+)", re.S)
_SMALL_STEP = 1152
_SLACK_BYTES = 8  # recorders differ over padding, and over whether a size counts the header
_MP3_SLACK = 2 * 1152  # and encoders over whether a count includes their delay


class Sound(soundfile.SoundFile):
    """A recording that is read once, from start to end."""

    def __init__(self, inlet: Inlet, *layout: int | str) -> None:
        """`layout` is the rate, channels and encoding of little-endian samples that have no header."""
        self.inlet = inlet
        self.is_faulty: Callable[[], bool] = lambda: False  # asks whatever fills the inlet, at its end
        self.announced_s: Callable[[], float] = lambda: 0  # and for the length that it was told
        self._done, self._broke_off = 0, False
        count = _NIST_COUNT.match(inlet.peek(1024)) if inlet.peek(4) == b"NIST" else None
        super().__init__(inlet, "r", *layout, *(("LITTLE", "RAW") if layout else ()))
        # Where a pipe of ADPCM or the like runs dry, libsndfile makes up the rest.
        self._is_padded = isinstance(inlet, Stream) and self.format in ("WAV", "W64")
        inlet.starved = False  # the search for tags does not count
        self._promised = int(count[1]) if count else self._stated_frames()

    def seekable(self) -> bool:
        # Else soundfile seeks after every read, which drops samples from an MP3 and fails at the
        # end of a FLAC file of unstated length.
        return False

    @property
    def known_frames(self) -> int | None:
        """None where the stated length may mean nothing, as in most streams."""
        trusted = isinstance(self.inlet, Stored) or self.format == "MP3"
        return self.frames if trusted and self.frames < _UNKNOWN_FRAMES else None

    @property
    def cut_short(self) -> bool:
        """Known once the blocks have run out."""
        log = self.extra_info
        sizes = [(int(stated), int(found)) for stated, found in _SIZES.findall(log)]
        return (
            self._broke_off
            or self._done < self._promised
            or any(stated > found + _SLACK_BYTES and not is_placeholder(stated) for stated, found in sizes)
            or (self.format == "OGG" and not _ends_ogg(self.inlet.tail(_LARGEST_OGG_PAGE)))
            or self.is_faulty()
        )

    def pieces(self, frames: int) -> Iterator[Floats]:
        """Blocks of (frames, channels)."""
        # A read that fails loses all of its MP3 frames.
        step = _SMALL_STEP if self.format == "MP3" or self._is_padded else frames
        while True:
            block, filled = np.empty((frames, self.channels), np.float32), 0
            while filled < frames and (count := self._fill(block[filled : filled + step])):
                filled += count
            if filled:
                yield block[:filled]
            if self.inlet.error:
                raise self.inlet.error
            if filled < frames or not filled:
                return

    def _fill(self, block: Floats) -> int:
        if self._broke_off:
            return 0
        try:
            count = len(self.read(out=block))
            self._broke_off = self._is_padded and self.inlet.starved and self._promised > 0
        except soundfile.LibsndfileError:
            # An error in the last bytes is half a frame. Anywhere else it is damage.
            if not self.inlet.exhausted or not (decoded := self.tell()):
                raise
            count, self._broke_off = max(0, decoded - self._done), True
        self._done += count
        return count

    def _stated_frames(self) -> int:
        if self.frames >= _UNKNOWN_FRAMES or is_placeholder(self.frames * self.channels * 2):
            return 0
        return self.frames - _MP3_SLACK * (self.format == "MP3")


def _ends_ogg(tail: bytes) -> bool:
    """Whether these bytes hold the whole of a page that is marked as the last."""
    for page in _OGG_PAGE.finditer(tail):
        body = page.end(2) + page[2][0]
        if page[1][0] & 4 and body + sum(tail[page.end(2) : body]) <= len(tail):
            return True
    return False
