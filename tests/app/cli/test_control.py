import json
import os
import select
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, closing
from multiprocessing.connection import Client

import pytest

from app.commands import Action
from app.desktop.remote import pipes, sockets
from app.desktop.remote.protocol import RemoteError, Report, Request, folder
from app.desktop.remote.server import serve
from recognizer import Vocabulary, read_audio
from tests.app.cli.demo import spoken
from tests.app.cli.running import (
    ROOT,
    feed,
    start,
    wordwarp,
)
from tests.app.pretend_desktop import give
from tests.processes import PATIENCE_S, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Unix sockets and X11")


@pytest.fixture
def running(monkeypatch):
    """Starts a stand-in for a Wordwarp, and returns the requests that it gets."""
    monkeypatch.setenv("DISPLAY", ":7.0")
    with ExitStack() as stack:

        def run(**state):
            asked = []
            report = Report(True, False, False, True, True, None, [], "mine", "window", 1, [":7"])._replace(
                **state
            )

            def handle(request):
                asked.extend([request] * (request is not Request.STATUS))
                return report

            stack.callback(serve(handle).close)
            return asked

        yield run


def left_behind(name):
    folder().mkdir(parents=True, exist_ok=True)
    with sockets._address_of(folder() / name) as address:
        (listener := socket.socket(socket.AF_UNIX)).bind(address)
    return listener


def test_listen_lets_go_on_a_pause_and_obeys_only_while_talking(desk, demo_vocabulary, tmp_path):
    def say(word):
        feed(process, read_audio(spoken(tmp_path / "word.wav", word)))
        assert select.select([process.stdout], [], [], PATIENCE_S)[0]
        assert json.loads(process.stdout.readline())["word"] == word

    def control(*request):
        (report,) = wordwarp("control", *request, "--json").lines
        return report

    with Vocabulary.open(demo_vocabulary) as vocabulary:
        give(vocabulary, "stop", Action.parse("hold shift", "mode marking"))
        give(vocabulary, "next page", Action.parse("type x"))
    listen = ("listen", demo_vocabulary, "--act", "--json", "--input", "-", "--rate", 16_000)
    with start(*listen, stdin=subprocess.PIPE) as process:
        say("stop")
        wait_for(lambda: control("status")["held"] == ["shift"])
        line = f"Listening. Mode: marking. Held: shift. (listen, process {process.pid})\n"
        assert wordwarp("control", "status").out == line
        assert control("toggle")["paused"]
        wait_for(lambda: desk.state()[1] == [])
        say("next page")
        assert control("talk", "start")["talking"]
        say("next page")
        assert not control("talk", "toggle")["talking"]
        say("next page")
        assert not control("resume", "--pid", process.pid)["paused"]
        say("next page")
        process.communicate(timeout=60)
        assert desk.typed() == "xx"
    assert list(folder().iterdir()) == []


def test_it_needs_only_the_home_folder_however_long_and_loads_nothing_heavy(running, tmp_path, monkeypatch):
    home = tmp_path / ("длинный" * 15)
    monkeypatch.setenv("XDG_STATE_HOME", str(home / ".local/state"))
    asked = running()
    script = """if True:
        import sys
        from app.cli import main
        assert main(["control", "pause"]) == 0
        assert not {"numpy", "recognizer", "PySide6", "Xlib"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, env={"HOME": home}, check=True)
    assert asked == ["pause"]
    assert folder().stat().st_mode & 0o777 == 0o700


def test_with_nothing_running_it_says_so_and_stale_sockets_are_cleared_away(running):
    assert wordwarp("control", "status").refused("Wordwarp is not running")
    left_behind("1-a.sock").close()
    assert wordwarp("control", "pause").refused("Wordwarp is not running")
    assert list(folder().iterdir()) == []
    left_behind("1-a.sock").close()
    running()
    assert len(list(folder().iterdir())) == 1
    assert wordwarp("control", "pause", "--pid", 1).refused("No Wordwarp runs as process 1")
    assert wordwarp("control", "talk").status == wordwarp("control", "pause", "start").status == 2


def test_all_on_this_desktop_pause_and_one_that_is_off_stays_off(running):
    on, off, elsewhere = running(), running(listening=False, pid=2), running(displays=[":8"])
    assert len(wordwarp("control", "status", "--json").lines) == 2
    for request in ["toggle"], ["resume"], ["talk", "start"]:
        assert wordwarp("control", *request).status == 0
    assert (on, off, elsewhere) == (["pause", "resume", "talk start"], ["pause"], [])
    running(pid=3, program="listen")
    assert wordwarp("control", "talk", "start").refused("--pid 3 (listen)")


def test_one_that_has_hung_is_named_and_the_other_still_pauses(running, monkeypatch):
    monkeypatch.setattr(sockets, "PATIENCE_S", 0.5)
    asked = running()
    with left_behind("1-a.sock") as hung:
        hung.listen()
        assert wordwarp("control", "pause").refused("Process 1: It does not answer")
    assert asked == ["pause"]


def test_a_garbled_answer_gets_one_line():
    folder().mkdir(parents=True)
    for answer in b"", b"\xff", b"[]", b"7", b"{}":
        with closing(sockets.Door(folder() / "1-a.sock", lambda _, answer=answer: answer)):
            assert wordwarp("control", "status").refused("makes no sense")


def test_a_silent_or_garbled_caller_disturbs_no_other(running):
    asked = running()
    (path,) = folder().iterdir()
    with socket.socket(socket.AF_UNIX) as silent, sockets._address_of(path) as address:
        silent.connect(address)
        for message in b"", b"\xff\0", b"quit", b"pause" * 1000:
            assert "does not know that request" in json.loads(sockets.exchange(path, message))["error"]
        assert wordwarp("control", "pause").status == 0
    assert asked == ["pause"]


def test_each_end_refuses_another_user(running, monkeypatch):
    asked, real, me = running(), sockets.peer_user, os.geteuid()
    first, second = socket.socketpair()
    with first, second:
        assert real(first) == me
    for is_main, cause in (True, "another user"), (False, "Process"):

        def peer_user(_, is_main=is_main):
            return me + ((threading.current_thread() is threading.main_thread()) == is_main)

        monkeypatch.setattr(sockets, "peer_user", peer_user)
        assert wordwarp("control", "pause").refused(cause)
    assert asked == []


def test_a_folder_that_cannot_be_used_is_named():
    folder().parent.mkdir(parents=True)
    folder().touch()
    with pytest.raises(RemoteError, match="control cannot be used"):
        serve(print)


def test_windows_pipe_answers_only_with_the_secret(tmp_path):
    """Here the same calls make a Unix socket."""
    path = tmp_path / "1-a.pipe"
    with closing(pipes.Door(path, bytes.upper)):
        secret, address = path.read_text().split(" ", 1)
        with Client(address):  # a silent caller
            assert pipes.exchange(path, b"talk start") == b"TALK START"
        path.write_text(f"{secret[::-1]} {address}")
        assert pipes.exchange(path, b"pause") == b""
    assert not path.exists()
