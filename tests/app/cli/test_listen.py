import json
import signal
import subprocess
import sys
import threading

import pytest

from recognizer import Vocabulary
from tests.app.cli.demo import spoken
from tests.app.cli.running import start, wordwarp
from tests.sound_server import SoundServer, wait_for


def touching(path):
    return {"kind": "run", "arguments": [sys.executable, "-c", f"open({str(path)!r}, 'w')"]}


def test_each_utterance_in_a_recording_is_reported_with_its_time(demo_vocabulary, tmp_path):
    recording = spoken(tmp_path / "long.wav", "stop", "good morning", "next page")
    ran = wordwarp("listen", demo_vocabulary, "--input", recording, "--json")
    assert [line["word"] for line in ran.lines] == ["stop", None, "next page"]
    assert [(line["start"] + line["end"]) / 2 for line in ran.lines] == pytest.approx(
        [1.5, 4.5, 7.5], abs=0.4
    )
    assert " s  stop (" in wordwarp("listen", demo_vocabulary, "--input", recording).out


def test_a_missing_recording_gets_one_line(demo_vocabulary):
    assert wordwarp("listen", demo_vocabulary, "--input", "missing.wav").refused("missing.wav")


def test_a_result_is_flushed_while_a_pipe_is_still_open(demo_vocabulary, tmp_path):
    data = spoken(tmp_path / "live.wav", "stop", "next page").read_bytes()
    with start(
        "listen", demo_vocabulary, "--input", "/dev/stdin", "--json", stdin=subprocess.PIPE
    ) as process:
        process.stdin.buffer.write(data[: len(data) // 2])
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["word"] == "stop"
        process.stdin.close()
        assert process.wait(60) == 0


def test_an_action_from_elsewhere_waits_for_approval(demo_vocabulary, tmp_path):
    with Vocabulary.open(demo_vocabulary) as vocabulary:
        vocabulary.set_action("stop", touching(tmp_path / "done"))
    listen = ("listen", demo_vocabulary, "--input", spoken(tmp_path / "stop.wav", "stop"))
    assert "not been approved" in wordwarp(*listen, "--act").err
    assert "NOT APPROVED" in wordwarp("actions", demo_vocabulary).out
    assert wordwarp("actions", demo_vocabulary, "--approve", "stop", "--json").lines[0]["approved"]
    assert (wordwarp(*listen).err, (tmp_path / "done").exists()) == ("", False)
    with start(*listen, "--act") as process:
        assert process.communicate(timeout=60)[1].startswith(("Ran ", "Started "))
    wait_for((tmp_path / "done").exists)


def test_the_microphone_is_heard_again_after_a_freeze_and_ctrl_c_is_quiet(
    demo_vocabulary, tmp_path, monkeypatch
):
    def hear(word):
        while not (line := process.stderr.readline()).startswith("Listening"):
            assert line, "it ended"
        server.speak(spoken(tmp_path / "word.wav", word))
        while (result := json.loads(process.stdout.readline()))["nearest"] != word:
            pass  # a busy machine may make the sound server click
        return result["start"]

    with SoundServer(monkeypatch.setenv) as server, start("listen", demo_vocabulary, "--json") as process:
        watchdog = threading.Timer(90, process.kill)  # so that a wait for a line cannot last for ever
        watchdog.start()
        try:
            server.hum(tmp_path)
            assert "(default)" in wordwarp("devices").out
            first = hear("stop")
            server.freeze()
            assert process.stderr.readline().startswith("warning: ")
            server.thaw()
            assert hear("next page") > first
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[1]
            assert process.returncode == 130
        finally:
            watchdog.cancel()
            process.kill()


def test_a_microphone_that_does_not_exist_gets_one_line(demo_vocabulary):
    assert wordwarp("listen", demo_vocabulary, "--device", "no such thing").refused("no such thing")
