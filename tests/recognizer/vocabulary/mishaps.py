"""Enrolment under a kill, a full disk or a read-only folder. Prints what came of it, as JSON.

This runs as a program of its own, since it forks and pytest's process may have threads.
"""

import json
import os
import random
import resource
import signal
import sqlite3
import sys
import tempfile
import time
from contextlib import closing, suppress
from functools import cache
from pathlib import Path

import numpy as np

from recognizer import folders
from recognizer.audio import read_audio
from recognizer.folders import enrolling
from recognizer.folders.layout import find_sources
from recognizer.vocabulary import Vocabulary
from tests.recordings import lay_out

NOBODY = 65534


def enrol_in_a_child(path, takes, prepare=None, kill_after_s=None):
    """The files that were reported saved, and the error if there was one."""
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            if prepare:
                prepare()
            with Vocabulary.open(path, create=True) as vocabulary:
                for file in folders.enroll(vocabulary, takes):
                    os.write(writer, f"{file.path}\n".encode())
                vocabulary.cache("key", {take.id: {"x": np.zeros(99)} for take in vocabulary.takes()})
        except BaseException as error:
            os.write(writer, f"{type(error).__name__}: {error}".encode())
        finally:
            os._exit(0)
    os.close(writer)
    if kill_after_s is not None:
        time.sleep(kill_after_s)
        os.kill(child, signal.SIGKILL)
    with os.fdopen(reader) as report:
        *saved, error = report.read().split("\n")
    os.waitpid(child, 0)
    return [Path(file) for file in saved], error


@cache
def samples_of(file):
    return read_audio(file).samples.tobytes()


def assert_whole(path, saved):
    if not saved and not path.exists():
        return
    with Vocabulary.open(path) as vocabulary:
        names = {word.id: word.name for word in vocabulary.words()}
        held = {
            (names[take.word_id], vocabulary.audio(take.id).samples.tobytes()) for take in vocabulary.takes()
        }
    assert held >= {(file.parent.name, samples_of(file)) for file in saved}
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def read_ahead(takes):
    """Children inherit the files already read, so that their time, and the kills, go to writing."""
    enrolling.read_takes = cache(enrolling.read_takes)
    for source in find_sources(takes):
        enrolling.read_takes(source, None)
    return takes


def killed(scratch, takes):
    moments, outcomes = random.Random(0), []
    for trial in range(200):
        if trial % 20 == 0:  # how long a whole enrolment takes, under the present load
            started = time.monotonic()
            enrol_in_a_child(scratch / f"whole {trial}", takes)
            whole_s = time.monotonic() - started
        saved, error = enrol_in_a_child(scratch / str(trial), takes, kill_after_s=moments.uniform(0, whole_s))
        outcomes.append(
            {"saved": len(saved), "error": error, "mid_write": (scratch / f"{trial}-journal").exists()}
        )
        assert_whole(scratch / str(trial), saved)
    return outcomes


def full(scratch, takes):
    outcomes = []
    for room in range(0, 110_000, 7_000):
        path = scratch / str(room)
        saved, error = enrol_in_a_child(
            path, takes, lambda n=room: resource.setrlimit(resource.RLIMIT_FSIZE, (n, n))
        )
        assert_whole(path, saved)
        assert_whole(path, enrol_in_a_child(path, takes)[0])  # and with room again, it carries on
        outcomes.append({"saved": len(saved), "error": error})
    return outcomes


def read_only(scratch, takes):
    def as_an_ordinary_user():
        with suppress(PermissionError):  # root ignores permissions
            os.setuid(NOBODY)

    def read_it_first():
        as_an_ordinary_user()
        with Vocabulary.open(path) as vocabulary:
            vocabulary.cache("other", {1: {"x": vocabulary.audio(1).samples}})

    path = scratch / "locked" / "vocabulary"
    saved, _ = enrol_in_a_child(path, lay_out(scratch / "first", ["first"]))
    before = path.read_bytes()
    for each in (scratch, *scratch.rglob("*")):
        each.chmod(0o555 if each.is_dir() else 0o666)
    errors = {
        "reading": enrol_in_a_child(path, scratch / "first", read_it_first)[1],
        "adding": enrol_in_a_child(path, takes, as_an_ordinary_user)[1],
        "creating": enrol_in_a_child(path.with_name("new"), takes, as_an_ordinary_user)[1],
    }
    assert_whole(path, saved)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])
    return errors


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        mishap = {"killed": killed, "full": full, "read-only": read_only}[sys.argv[1]]
        takes = read_ahead(lay_out(Path(scratch, "takes"), "abcdefghi", takes=3))
        print(json.dumps(mishap(Path(scratch), takes)))
