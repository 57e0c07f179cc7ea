"""A last word before a signal ends the program, whatever its main thread is busy with."""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_ENDINGS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


@contextmanager
def before_a_signal_ends_us(last_word: Callable[[], object]) -> Iterator[None]:
    """For the signals that would otherwise end it on the spot. Windows has none that can be caught."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        yield
        return
    numbers = [
        each for each in map(signal.Signals.__getitem__, _ENDINGS) if signal.getsignal(each) == signal.SIG_DFL
    ]
    # Python runs a handler only between the main thread's statements, but writes to this pipe at once.
    reading, writing = os.pipe()
    os.set_blocking(writing, False)

    def watch() -> None:
        while arrived := os.read(reading, 1):
            if arrived[0] in numbers:
                try:
                    last_word()
                finally:
                    ctypes.CDLL(None).signal(arrived[0], None)  # signal.signal is the main thread's alone
                    os.kill(os.getpid(), arrived[0])

    watcher = threading.Thread(target=watch, name="signals", daemon=True)
    watcher.start()
    former = signal.set_wakeup_fd(writing)
    for number in numbers:
        signal.signal(number, lambda *_: None)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
        signal.set_wakeup_fd(former)
        os.close(writing)
        watcher.join()
        os.close(reading)
