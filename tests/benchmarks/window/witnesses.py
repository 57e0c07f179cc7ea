"""What was in the room and on the screen, and when. They ask nothing of the product."""

import select
import subprocess
import threading
import time

import numpy as np
from Xlib import X, Xutil
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage

from tests.sound_server import RATE

now = time.monotonic


class Recorder:
    """A second, low-latency recorder on the microphone, which knows when each sample was in the room."""

    def __enter__(self):
        command = ["parec", "--format=float32le", f"--rate={RATE}", "--channels=1", "--latency-msec=5"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE)
        self._chunks = []
        self._thread = threading.Thread(target=self._read)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._thread.join()
        self._process.communicate()

    def _read(self):
        while data := self._process.stdout.read(4 * RATE // 100):
            self._chunks.append((now(), data))

    def start_of(self, audio, after):
        chunks = [chunk for chunk in self._chunks if chunk[0] > after]
        heard = np.frombuffer(b"".join(data for _, data in chunks), np.float32)
        played = audio.resampled(RATE).samples
        size = len(heard) + len(played)
        lag = np.fft.irfft(np.fft.rfft(heard, size) * np.fft.rfft(played, size).conj(), size).argmax()
        began = min(moment - number / 100 for number, (moment, _) in enumerate(chunks, start=1))
        return began + (lag if lag < len(heard) else lag - size) / RATE


class Screen:
    """The little that is needed of a window manager, and another program's window to press keys in."""

    def __init__(self):
        self._display = Display()
        self._root = self._display.screen().root
        self._root.change_attributes(event_mask=X.SubstructureNotifyMask | X.StructureNotifyMask)
        self._other = self._root.create_window(1700, 0, 200, 200, 0, X.CopyFromParent)
        self._other.change_attributes(event_mask=X.KeyPressMask)
        self._other.map()
        self._display.sync()

    def close(self):
        self._display.close()

    def next_window(self):
        def is_main(event):
            return event.type == X.MapNotify and event.window != self._other and not event.override

        return self._await(is_main, 60)[0].window

    def ping(self, window):
        """Wait for the window's own thread to get through all that it was told before."""
        atom = self._display.get_atom
        question = (32, [atom("_NET_WM_PING"), X.CurrentTime, window.id, 0, 0])
        window.send_event(ClientMessage(window=window, client_type=atom("WM_PROTOCOLS"), data=question))
        assert self._await(lambda event: event.type == X.ClientMessage, 60)[0], "the window does not answer"

    def minimise(self, window):
        window.set_wm_state(state=Xutil.IconicState, icon=X.NONE)
        window.unmap()
        self._display.sync()

    def await_key(self, seconds):
        """When a key came to the other window; None if none did."""
        self._other.set_input_focus(X.RevertToParent, X.CurrentTime)
        return self._await(lambda event: event.type == X.KeyPress, seconds)[1]

    def _await(self, is_wanted, seconds):
        deadline = now() + seconds
        self._display.flush()
        while now() < deadline:
            while self._display.pending_events():
                if is_wanted(event := self._display.next_event()):
                    return event, now()
            select.select([self._display], [], [], max(0, deadline - now()))
        return None, None
