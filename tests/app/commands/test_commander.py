import shutil

import pytest

from app.commands import Action, Commander, Kind, Step, approve, unapproved
from recognizer.vocabulary import Vocabulary
from tests.app.pretend_desktop import PretendDesktop, give

GO = Action((Step(Kind.RUN, ("lamp", "on")),))
RAN = "run lamp on"


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def desktop():
    return PretendDesktop()


@pytest.fixture
def commander(vocabulary, desktop, clock):
    vocabulary.add_word("go")
    give(vocabulary, "go", GO)
    return Commander(vocabulary, desktop, clock)


def test_a_word_runs_its_program_and_other_words_do_nothing(vocabulary, commander, desktop):
    vocabulary.add_word("plain")
    assert commander.obey("plain") == commander.obey(None) == [None]
    assert commander.obey("go")[0].result().ok
    assert desktop.done == [RAN]


def test_the_master_switch_stops_everything(commander, desktop):
    commander.enabled = False
    assert "switched off" in commander.obey("go")[0].result().message
    assert RAN not in desktop.done


def test_a_copy_from_elsewhere_cannot_bring_its_approval(vocabulary, commander, desktop, tmp_path):
    vocabulary.set_action("go", vocabulary.words()[0].action | {"approved": True})
    vocabulary.close()
    shutil.copy(vocabulary.path, tmp_path / "theirs.wordwarp")
    with Vocabulary.open(tmp_path / "theirs.wordwarp") as theirs:
        commander = Commander(theirs, desktop)
        assert not commander.obey("go")[0].result().ok
        assert desktop.done == []
        approve(theirs, *unapproved(theirs)[0])
        assert commander.obey("go")[0].result().ok


def test_an_approval_is_for_one_word_and_one_exact_action(vocabulary, commander, desktop):
    vocabulary.add_word("hello")
    vocabulary.set_action("hello", GO.to_json())
    vocabulary.set_action("go", Action((Step(Kind.RUN, ("lamp", "on", "off")),)).to_json())
    assert {word for word, _ in unapproved(vocabulary)} == {"go", "hello"}
    assert not commander.obey("go")[0].result().ok
    assert not commander.obey("hello")[0].result().ok
    assert desktop.done == []


def test_a_wake_word_opens_a_short_time_for_commands(vocabulary, commander, clock, desktop):
    vocabulary.add_word("computer")
    vocabulary.set_wake_word("computer")
    assert "Say “computer” first" in commander.obey("go")[0].result().message
    assert desktop.done == []
    commander.obey("computer")
    clock.now = 3
    assert commander.obey("go")[0].result().ok
    clock.now = 60
    assert not commander.obey("go")[0].result().ok
    assert commander.obey("go", addressed=True)[0].result().ok


def test_while_paused_only_resuming_works(vocabulary, commander):
    for word, kind in (("sleep", Kind.PAUSE), ("wake", Kind.RESUME), ("switch", Kind.TOGGLE)):
        vocabulary.add_word(word)
        give(vocabulary, word, Action.parse(kind))
    commander.obey("sleep")
    assert commander.obey("go") == [None]
    commander.obey("wake")
    assert commander.obey("go")[0].result().ok
    commander.obey("switch")
    assert commander.paused
    commander.obey("switch")
    assert not commander.paused


def test_a_chain_with_a_word_that_may_not_act_does_nothing(vocabulary, commander, desktop):
    vocabulary.add_word("theirs")
    vocabulary.set_action("theirs", GO.to_json())
    go, theirs = (each.result() for each in commander.obey("go", "theirs"))
    assert (go.ok, theirs.ok, desktop.done) == (False, False, [])
    assert "another word" in go.message and "not been approved" in theirs.message


@pytest.mark.parametrize(("said", "done"), [("computer go go", 2), ("go computer go", 0), ("go go", 0)])
def test_the_wake_word_must_lead_a_chain(vocabulary, commander, desktop, said, done):
    vocabulary.add_word("computer")
    vocabulary.set_wake_word("computer")
    commander.obey(*said.split())
    assert desktop.done == [RAN] * done


@pytest.mark.parametrize(
    ("paused", "said", "done", "left_paused"),
    [(False, "go sleep go", 1, True), (True, "go wake go", 1, False), (True, "wake go go sleep", 2, True)],
)
def test_pausing_takes_effect_at_its_place_in_a_chain(
    vocabulary, commander, desktop, paused, said, done, left_paused
):
    for word, kind in (("sleep", Kind.PAUSE), ("wake", Kind.RESUME)):
        vocabulary.add_word(word)
        give(vocabulary, word, Action.parse(kind))
    commander.paused = paused
    commander.obey(*said.split())
    assert (desktop.done.count(RAN), commander.paused) == (done, left_paused)
