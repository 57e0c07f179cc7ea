import os
import shutil
import sys

import pytest

from app.commands import Action, Commander, Kind, approve, unapproved
from recognizer.vocabulary import Vocabulary


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def vocabulary(tmp_path):
    with Vocabulary.open(tmp_path / "mine.wordwarp", create=True) as vocabulary:
        yield vocabulary


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def commander(vocabulary, clock):
    with Commander(vocabulary, clock) as commander:
        yield commander


@pytest.fixture
def mark(vocabulary, tmp_path):
    """The file that the word "go" makes."""
    give(vocabulary, "go", Action(Kind.RUN, ("touch", str(tmp_path / "mark"))))
    return tmp_path / "mark"


def give(vocabulary, word, action):
    vocabulary.add_word(word)
    vocabulary.set_action(word, action.to_json())
    approve(vocabulary, word, action)


def python(code, *arguments):
    return Action(Kind.RUN, (sys.executable, "-c", code, *map(str, arguments)))


def test_a_word_runs_its_program_and_other_words_do_nothing(vocabulary, commander, mark):
    vocabulary.add_word("plain")
    assert commander.obey("plain") is commander.obey(None) is None
    assert commander.obey("go").result().ok
    assert mark.exists()


def test_arguments_reach_the_program_untouched_by_any_shell(commander, tmp_path):
    text = "$HOME; echo * | cat"
    commander.perform(
        python("import sys; open(sys.argv[1], 'w').write(sys.argv[2])", tmp_path / "out", text)
    ).result()
    assert (tmp_path / "out").read_text() == text


def test_failures_are_outcomes(commander, monkeypatch):
    monkeypatch.setattr("app.desktop.programs.WATCH_S", 30)
    failed = commander.perform(python("raise SystemExit('no such lamp')")).result()
    assert not failed.ok
    assert "status 1: no such lamp" in failed.message
    assert "not found" in commander.perform(Action(Kind.RUN, ("no-such-program",))).result().message
    assert "does not exist" in commander.perform(Action(Kind.OPEN, ("/no/such/file",))).result().message


def test_a_slow_program_holds_up_nothing(commander, mark):
    slow = commander.perform(
        python("import os, sys, time\nwhile not os.path.exists(sys.argv[1]): time.sleep(0.01)", mark)
    )
    assert commander.obey("go").result().ok  # the slow one cannot end before this has run
    assert slow.result().ok


@pytest.mark.skipif(sys.platform != "linux", reason="xdg-open")
def test_files_and_addresses_go_to_the_desktop(commander, tmp_path, monkeypatch):
    opener = tmp_path / "xdg-open"
    opener.write_text('#!/bin/sh\necho "$1" >> "$0.log"\n')
    opener.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-notes").touch()
    for target in ("-notes", "https://example.invalid/?a=1&b=2"):
        assert commander.perform(Action(Kind.OPEN, (target,))).result().ok
    opened = (tmp_path / "xdg-open.log").read_text().splitlines()
    assert opened == [str(tmp_path / "-notes"), "https://example.invalid/?a=1&b=2"]


def test_the_master_switch_stops_everything(commander, mark):
    commander.enabled = False
    assert "switched off" in commander.obey("go").result().message
    assert not mark.exists()


def test_a_copy_from_elsewhere_cannot_bring_its_approval(vocabulary, mark, tmp_path):
    vocabulary.set_action("go", vocabulary.words()[0].action | {"approved": True})
    vocabulary.close()
    shutil.copy(vocabulary.path, tmp_path / "theirs.wordwarp")
    with Vocabulary.open(tmp_path / "theirs.wordwarp") as theirs, Commander(theirs) as commander:
        assert not commander.obey("go").result().ok
        assert not mark.exists()
        approve(theirs, *unapproved(theirs)[0])
        assert commander.obey("go").result().ok


def test_an_approval_is_for_one_word_and_one_exact_action(vocabulary, commander, mark):
    vocabulary.add_word("hello")
    vocabulary.set_action("hello", Action(Kind.RUN, ("touch", str(mark))).to_json())
    vocabulary.set_action("go", Action(Kind.RUN, ("touch", str(mark), f"{mark}2")).to_json())
    assert {word for word, _ in unapproved(vocabulary)} == {"go", "hello"}
    assert not commander.obey("go").result().ok
    assert not commander.obey("hello").result().ok
    assert not mark.exists()


def test_a_wake_word_opens_a_short_time_for_commands(vocabulary, commander, clock, mark):
    vocabulary.add_word("computer")
    vocabulary.set_wake_word("computer")
    assert "Say “computer” first" in commander.obey("go").result().message
    assert not mark.exists()
    commander.obey("computer")
    clock.now = 3
    assert commander.obey("go").result().ok
    clock.now = 60
    assert not commander.obey("go").result().ok
    assert commander.obey("go", addressed=True).result().ok


def test_while_paused_only_resuming_works(vocabulary, commander, mark):
    for word, kind in (("sleep", Kind.PAUSE), ("wake", Kind.RESUME), ("switch", Kind.TOGGLE)):
        give(vocabulary, word, Action(kind))
    commander.obey("sleep")
    assert commander.obey("go") is None
    commander.obey("wake")
    assert commander.obey("go").result().ok
    commander.obey("switch")
    assert commander.paused
    commander.obey("switch")
    assert not commander.paused
