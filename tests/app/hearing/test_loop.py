"""The listening loop, with no window and no device."""

import numpy as np
import pytest

from app.commands import Action, Commander, Kind, Step
from app.hearing.loop import Hearing
from app.hearing.purposes import Purpose, listening
from app.hearing.sources import Recorded
from app.sound.microphone import State, Status
from recognizer import Recognizer, Vocabulary, read_audio
from recognizer.endpoints.segmenter import Segmenter
from tests.app.cli.demo import breath, spoken
from tests.app.pretend_desktop import PretendDesktop, give
from tests.demo_takes import enrol
from tests.signals import blocks

PRESS = Action((Step(Kind.KEYS, ("space",)),))
CHAIN = ("lights on", "next page", "stop")
LOST, REOPENED = Status(State.LOST, "Unplugged."), Status(State.WAITING)


class Scripted:
    """A live source that gives these events, and is then closed."""

    finite = unhurried = False

    def __init__(self, *events):
        self._events, self.time = events, 0.0

    def events(self):
        return iter(self._events)

    def now(self):
        return self.time


@pytest.fixture
def recognizer(tmp_path):
    with Vocabulary.open(tmp_path / "mine.wordwarp", create=True) as vocabulary:
        enrol(vocabulary, "stop", "next page", "lights on")
        yield Recognizer(vocabulary)


@pytest.fixture
def saying(tmp_path):
    """Each word in the middle of 3 s."""
    return lambda *words: read_audio(spoken(tmp_path / "said.wav", *words))


def heard(recognizer, source, commander=None, **options):
    answers = []
    Hearing(source, listening(recognizer, answers.extend, commander), **options).run()
    return answers


def words(answers):
    return [answer.result.word for answer in answers]


def middles(answers):
    return [(answer.result.start + answer.result.end) / 2 for answer in answers]


@pytest.mark.parametrize("size", [480, 200_000])
def test_a_recording_is_heard_whole_in_blocks_of_any_size(recognizer, saying, size):
    answers = heard(recognizer, Recorded(blocks(saying("stop", "next page"), size)))
    assert words(answers) == ["stop", "next page"]
    assert middles(answers) == pytest.approx([1.5, 4.5], abs=0.3)


def test_the_end_of_a_recording_ends_a_word_but_closing_a_microphone_does_not(recognizer, saying):
    audio = saying("stop")
    cut = blocks(audio.between(0, recognizer.recognize(audio).end + 0.1), 480)
    assert words(heard(recognizer, Recorded(cut))) == ["stop"]
    assert heard(recognizer, Scripted(*cut)) == []


def test_losing_the_device_drops_half_a_word_and_the_clock_goes_on(recognizer, saying):
    half, after = saying("lights on").between(0, 1.5), saying("stop").resampled(44_100)
    source, statuses = Scripted(*blocks(half, 480), LOST, REOPENED, *blocks(after, 1323)), []
    answers = heard(recognizer, source, status=statuses.append)
    assert (words(answers), statuses) == (["stop"], [LOST, REOPENED])
    assert middles(answers) == pytest.approx([3.0], abs=0.3)


def test_a_command_that_was_kept_waiting_is_not_obeyed(recognizer, saying, monkeypatch):
    give(recognizer.vocabulary, "stop", PRESS)
    source, desktop, reply = (
        Scripted(*blocks(saying("stop"), 480)),
        PretendDesktop(),
        recognizer.reply,
    )

    def slowly(utterance, **options):
        source.time += 10
        return reply(utterance, **options)

    monkeypatch.setattr(recognizer, "reply", slowly)
    heard(recognizer, source, Commander(recognizer.vocabulary, desktop))
    assert source.time > 0
    assert desktop.done == []


def test_the_wake_word_lapses_by_the_recordings_own_time(recognizer, saying):
    give(recognizer.vocabulary, "stop", PRESS)
    recognizer.vocabulary.set_wake_word("lights on")
    source = Recorded(blocks(saying("lights on", "stop", *["next page"] * 3, "stop"), 16_000))
    answers = heard(recognizer, source, Commander(recognizer.vocabulary, PretendDesktop(), source.now))
    assert [each.outcome.result().ok for each in answers if each.result.word == "stop"] == [True, False]


def test_an_error_ends_the_loop_unless_it_is_handled(recognizer, saying):
    purpose, errors = listening(recognizer, lambda _: 1 / 0), []
    said = blocks(saying("stop", "stop"), 480)
    with pytest.raises(ZeroDivisionError):
        Hearing(Recorded(said), purpose).run()
    hearing = Hearing(Recorded(said), purpose, failed=errors.append)
    hearing.run()
    assert (len(errors), hearing.scope.clock) == (1, pytest.approx(6))


def test_a_chain_comes_in_one_piece_with_every_time_on_the_loops_clock(recognizer, saying):
    (audio, spans), breaths = breath(*CHAIN), []
    source = Scripted(*blocks(saying("stop").between(0, 1), 480), LOST, REOPENED, *blocks(audio, 480))
    hearing = Hearing(source, listening(recognizer, breaths.append))
    hearing.run()
    (answers,) = breaths
    (chain,) = {each.result.chain for each in answers}
    marks, expected = hearing.scope.latest(10).speech, 1 + np.array(spans)
    assert words(answers) == [mark.name for mark in marks] == list(CHAIN)
    for timed in ([each.result for each in answers], chain.parts, marks):
        np.testing.assert_allclose([(each.start, each.end) for each in timed], expected, atol=0.2)
    assert all(expected[-1, 1] < each.result.decided < expected[-1, 1] + 0.5 for each in answers)


@pytest.mark.parametrize(("played_until", "expected"), [(1.5, CHAIN), (2.5, ())])
def test_our_own_sound_in_a_chains_first_word_drops_all_of_it(recognizer, played_until, expected):
    source = Recorded(blocks(breath(*CHAIN)[0], 480))
    answers = heard(recognizer, source, audible_since=lambda moment: moment < played_until)
    assert tuple(words(answers)) == expected


@pytest.mark.parametrize(("switched_at", "expected"), [(1.5, CHAIN), (2.8, ())])
def test_a_chain_begun_before_listening_was_is_dropped_whole(recognizer, switched_at, expected):
    answers = []

    def said():
        for block in blocks(breath(*CHAIN)[0], 480):
            if hearing.purpose is watching and hearing.scope.clock > switched_at:
                hearing.purpose = listening(recognizer, answers.extend)
            yield block

    watching = Purpose(lambda: Segmenter(recognizer.engine.listening))
    hearing = Hearing(Recorded(said()), watching)
    hearing.run()
    assert tuple(words(answers)) == expected


def test_a_chain_with_a_strange_word_does_nothing(recognizer):
    give(recognizer.vocabulary, "lights on", PRESS)
    audio, desktop = breath("lights on", "good morning", "next page")[0], PretendDesktop()
    answers = heard(recognizer, Recorded([audio]), Commander(recognizer.vocabulary, desktop))
    assert (words(answers), desktop.done) == ([None], [])


def test_spare_time_is_given_only_in_a_live_sources_silences(recognizer, saying):
    def idle_moments(source):
        def idle():
            moments.append(hearing.scope.clock)

        moments, hearing = [], Hearing(source, listening(recognizer, answers.extend), idle=idle)
        hearing.run()
        return moments

    answers, said = [], blocks(saying("next page"), 480)
    moments = idle_moments(Scripted(*said))
    result = answers[0].result
    assert min(moments) < result.start and max(moments) > result.decided
    assert [each for each in moments if result.start + 0.3 < each < result.end] == []
    assert idle_moments(Recorded(said)) == []
