"""Wordwarp opens no internet socket and writes only its own files, whatever its dependencies would like.

Each way of using it runs in a network namespace that has no network, under strace: once as it comes, and
once with the second opinion installed.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from app import demo
from recognizer import Vocabulary
from recognizer.shipped import whisper
from tests.demo_takes import enrol

ROOT = Path(__file__).parents[1]
ISOLATED = ["unshare", "--map-root-user", "--net"]
# Only the calls that the patterns below look for: each one that is traced stops the program.
TRACED = ["strace", "--follow-forks", "--seccomp-bpf", "--trace=/^(socket$|mkdir|creat$|open)"]
INTERNET_SOCKET = re.compile(r"socket\(AF_INET.*")
WRITTEN_PATH = re.compile(r'(?:mkdir\w*|creat|open\w*(?=.*O_(?:WRONLY|RDWR|CREAT)))\([^"]*"([^"]+)"')
OURS = re.compile(r"wordwarp|^\.(cache|config|local|local/state)$")  # within the home folder
THE_SYSTEMS = re.compile(r"^/dev/|fontconfig|pulse")  # as for any program with fonts and sound
SAMPLE = demo.SAMPLES / "stop.flac"

# onnxruntime, left to itself, first calls home 9 s after it loads.
LINGERING = """
import atexit, sys, time
vocabulary, sample = sys.argv[1:]
atexit.register(time.sleep, 12)
"""
ALWAYS_IN_DOUBT = """
from recognizer.engines import engine_named

judge = type(engine_named("standard").judge)
assert judge.is_in_doubt
judge.is_in_doubt = lambda *_: True
"""
LIBRARY = """
from recognizer import Recognizer, Vocabulary, read_audio

with Vocabulary.open(vocabulary) as opened:
    print(Recognizer(opened).recognize(read_audio(sample)).word)
"""
COMMAND_LINE = """
from app.cli import main

sys.exit(main(["listen", vocabulary, "--input", sample]))
"""
WINDOW = """
from pathlib import Path
from app.cli import main
from app.window.main_window import MainWindow

def show_and_recognise(window, show=MainWindow.show):
    show(window)
    history = window.session.history
    history.added.connect(lambda entry: print(entry.result.word) or window.quit())
    window.session.transfers.recognize(Path(sample))

MainWindow.show = show_and_recognise
sys.exit(main([vocabulary]))
"""
USES = {"library": LIBRARY, "command line": COMMAND_LINE, "window": WINDOW}
RUNS = [(use, installed) for use in USES for installed in (False, True)]


def start(script, home, enrolled, models):
    vocabulary = shutil.copy(enrolled, home / "mine.wordwarp")
    # Nothing is inherited: onnxruntime keeps quiet if it sees CI, or the variable that other tests have set.
    environment = {"PATH": os.defpath, "HOME": home, "TMPDIR": home, "QT_QPA_PLATFORM": "offscreen"}
    if models:
        environment["WORDWARP_MODELS"], script = models, ALWAYS_IN_DOUBT + script
    python = [sys.executable, "-B", "-c", LINGERING + script, vocabulary, SAMPLE]
    command = [*ISOLATED, *TRACED, "--output", home / "trace", *python]
    return subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True)


@pytest.fixture(scope="module")
def traces(tmp_path_factory, downloaded_models):
    """The system calls of each use as it recognises a word, with paths relative to its empty home."""
    if not (shutil.which("strace") and shutil.which("unshare")):
        pytest.skip("needs Linux, with strace and unshare")
    if subprocess.run([*ISOLATED, "true"], capture_output=True).returncode:
        pytest.skip("this system does not let a user make a network namespace")
    with Vocabulary.open(tmp_path_factory.mktemp("words") / "few.wordwarp", create=True) as vocabulary:
        enrol(vocabulary, "stop", "next page")
    homes = {run: tmp_path_factory.mktemp("home") for run in RUNS}
    running = {  # all wait together
        (use, installed): start(USES[use], home, vocabulary.path, installed and downloaded_models)
        for (use, installed), home in homes.items()
    }
    for run, process in running.items():
        assert "stop" in process.communicate(timeout=120)[0], run
        assert process.returncode == 0, run
    return {run: (home / "trace").read_text().replace(f"{home}/", "") for run, home in homes.items()}


@pytest.mark.parametrize(("use", "installed"), RUNS)
def test_no_internet_socket_is_opened(traces, use, installed):
    assert (whisper.GRAPH in traces[use, installed]) == installed  # so it was really asked
    assert INTERNET_SOCKET.findall(traces[use, installed]) == []


@pytest.mark.parametrize(("use", "installed"), RUNS)
def test_no_foreign_file_is_written(traces, use, installed):
    written = set(WRITTEN_PATH.findall(traces[use, installed]))
    assert "mine.wordwarp" in written  # so the trace does show what is written
    assert [path for path in written if not (OURS.search(path) or THE_SYSTEMS.search(path))] == []
