"""How quick and how light the window is:  python -m tests.benchmarks.window VOCABULARY

It works on a copy of the vocabulary, on a private screen and a virtual microphone. Linux only.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.window.launch import sharing_python_with_workers
from recognizer.audio import write_wav
from recognizer.listener import Listener
from recognizer.recognition import Recognizer
from recognizer.vocabulary import Vocabulary
from tests.app.window.user import User
from tests.sound_server import RATE, SoundServer

UTTERANCES = 15
IMPORTED_WORDS = 100
WATCH_S = 15
now = time.monotonic

# The real command, which says when its window is first painted and when its templates are loaded.
LAUNCH = """
import os, resource, sys, time
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
from app.cli import main
from app.window.main_window import MainWindow
from PySide6.QtCore import QTimer
def ready(window):
    print(time.monotonic(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    window.quit()
def shown(window):
    print(time.monotonic())
    if window.session.matcher.ready:  # a few templates may load before the first paint
        ready(window)
    else:
        window.session.matcher.ready_changed.connect(lambda: ready(window))
def painted(window, event):
    del MainWindow.paintEvent
    QTimer.singleShot(0, lambda: shown(window))
MainWindow.paintEvent = painted
main(sys.argv[1:])
"""


class Paints(QObject):
    def __init__(self, widget):
        super().__init__()
        self.times = []
        widget.installEventFilter(self)

    def eventFilter(self, _, event):
        if event.type() == QEvent.Type.Paint:
            self.times.append(now())
        return False


class Witness:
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


def report(name, value):
    print(f"{name:<58}{value}", flush=True)


def launch(path):
    runs = []
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(path.parent / "bytecode")
    for _ in range(4):
        began = now()
        printed = subprocess.run([sys.executable, "-c", LAUNCH, path], capture_output=True, check=True).stdout
        painted, ready, megabytes = map(float, printed.split())
        runs.append((painted - began, ready - began, megabytes))
    painted, ready, megabytes = np.median(runs[1:], axis=0)  # the first compiled the bytecode
    report("Launch to a usable window", f"{painted:.2f} s")
    report("Launch to templates loaded", f"{ready:.2f} s")
    report("Peak memory by then", f"{megabytes:.0f} MB")


def latency(user, folder):
    vocabulary, push, pushes = user.session.document.vocabulary, Listener.push, []

    def timed_push(listener, block):
        began, results = now(), push(listener, block)
        pushes.append((began, now(), results))
        return results

    Listener.push = timed_push
    paints, shown, delays = Paints(user.window.banner.title), [], []
    user.session.history.added.connect(lambda: (shown.append(now()), user.window.banner.title.update()))
    takes = vocabulary.takes()
    with Witness() as witness:
        for take in (takes * UTTERANCES)[:: max(1, len(takes) // UTTERANCES)][:UTTERANCES]:
            write_wav(folder / "word.wav", audio := vocabulary.audio(take.id))
            pushes.clear()
            began = now()
            user.say(folder / "word.wav")
            user.wait(1.0)
            answers = [(start, end) for start, end, results in pushes if any(each.word for each in results)]
            if answers:  # a rejection puts no word on the screen
                arrived, answered = answers[0]
                listed = next(moment for moment in shown if moment > answered)
                painted = next(moment for moment in paints.times if moment > listed)
                spoken = witness.start_of(audio, began) + user.session.matcher.engine.utterance(audio).end
                computing = sum(end - start for start, end, _ in pushes if spoken < end <= answered)
                delays.append((painted - spoken, computing, answered - arrived, painted - answered))
    Listener.push = push
    whole, computing, last, drawing = 1000 * np.median(delays, axis=0)
    report(f"End of speech to the word on screen, median of {len(delays)}", f"{whole:.0f} ms")
    report("  computing, in all that time", f"{computing:.0f} ms")
    report("  computing, once the closing pause was over", f"{last:.0f} ms")
    report("  drawing", f"{drawing:.0f} ms")


def cpu_seconds():
    """Of this process, and of the child that reads the microphone."""
    total = time.process_time()
    for listing in Path("/proc/self/task").glob("*/children"):
        for child in (Path("/proc", pid) for pid in listing.read_text().split()):
            if b"driver.py" in (child / "cmdline").read_bytes():
                total += (
                    sum(int(task.read_text().split()[0]) for task in child.glob("task/*/schedstat")) / 1e9
                )
    return total


def load(user):
    began, used = now(), cpu_seconds()
    user.wait(WATCH_S)
    return f"{(cpu_seconds() - used) / (now() - began):.1%} of one core"


@contextmanager
def stalls(name):
    ticks, timer = [now()], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(now()))
    timer.start()
    yield
    timer.stop()
    report(f"Longest stall of the window while {name}", f"{1000 * np.diff([*ticks, now()]).max():.0f} ms")


def add_a_take(user):
    session, times = user.session, []
    for take in session.document.vocabulary.takes()[:5]:
        audio, ready = session.document.vocabulary.audio(take.id), []
        user.wait(1.5)
        began = now()
        session.document.edit(
            lambda vocabulary, audio=audio: vocabulary.add_take("one more", audio),
            lambda _, ready=ready: session.matcher.run(lambda *_: ready.append(now()), lambda _: None),
        )
        times.append(user.until(ready.copy)[0] - began)
    report("Adding one take, until it can be recognised", f"{1000 * median(times):.0f} ms")


def heavy_work(user, folder):
    session = user.session
    for number, word in enumerate(session.document.vocabulary.words()[:IMPORTED_WORDS]):
        (subfolder := folder / "takes" / f"imported {number}").mkdir(parents=True)
        for take_id in word.take_ids:
            write_wav(subfolder / f"{take_id}.wav", session.document.vocabulary.audio(take_id))
    with stalls("importing"):
        user.drop([folder / "takes"], on=user.window.banner)
        while session.matcher.tasks.busy or "imported 0" not in session.document.contents.words:
            user.wait(0.5)
    with stalls("evaluating"):
        user.window.tabs.setCurrentIndex(3)
        user.wait(WATCH_S)


def measure(path, folder, room):
    user = User(Vocabulary.open(path), room)
    with sharing_python_with_workers():
        user.session.listening.switch(True)
        user.until(lambda: user.session.matcher.ready)
        user.until_heard()
        user.wait(3)
        paints, began = Paints(user.window.tabs.live.plots.viewport()), now()
        report("Listening with the live plots on show", load(user))
        report("Live plots", f"{len(paints.times) / (now() - began):.1f} frames a second")
        latency(user, folder)
        user.window.hide()
        report("Listening to a quiet room with the window hidden", load(user))
        user.window.show()
        add_a_take(user)
        heavy_work(user, folder)
        report("Audio blocks lost in all of this", user.session.ears.hearing.microphone.lost_blocks)
        user.window.quit()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vocabulary", type=Path)
    parser.add_argument(
        "--this-screen", action="store_true", help="use the present display, not a private one"
    )
    args = parser.parse_args()
    if not args.this_screen:
        command = [
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1920x1080x24 -noreset",
            sys.executable,
            "-m",
            __spec__.name,
        ]
        os.execvpe(
            command[0], [*command, "--this-screen", args.vocabulary], os.environ | {"QT_QPA_PLATFORM": "xcb"}
        )
    with tempfile.TemporaryDirectory() as name, SoundServer(os.environ.__setitem__) as room:
        folder = Path(name)
        os.environ.update({f"XDG_{kind}_HOME": name for kind in ("CONFIG", "DATA", "STATE")})
        path = shutil.copy(args.vocabulary, folder / "copy.wordwarp")
        with Vocabulary.open(path) as vocabulary:
            report("Vocabulary", f"{len(vocabulary.words()):,} words, {len(vocabulary.takes()):,} takes")
            Recognizer(vocabulary).refresh()  # as on any launch but the first
        room.hum(folder, seconds=600)
        launch(path)
        application = QApplication([])
        measure(path, folder, room)
        application.shutdown()


if __name__ == "__main__":
    main()
