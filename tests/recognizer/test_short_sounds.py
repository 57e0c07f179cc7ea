"""Clicks, pops and hisses beside words, from their takes to the listener. All are synthetic."""

from functools import partial

import numpy as np
import pytest

from recognizer import Recognizer, Vocabulary, folders
from recognizer.audio import Span
from recognizer.endpoints.segmenter import split
from recognizer.engines import ENGINES, STANDARD
from recognizer.listener import Listener
from recognizer.review.checks import IGNORED, UNLIKE, check_closeness, check_siblings, check_take
from recognizer.review.evaluation import evaluate_takes
from tests.demo_takes import enrol, sample, take_audio, word_named
from tests.signals import blocks, noise
from tests.sounds import RATE, alone, click, enrol_sound, hiss, pop, scene, whistle


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    with Vocabulary.open(tmp_path_factory.mktemp("mixed") / "words", create=True) as vocabulary:
        enrol(vocabulary, "stop")
        enrol_sound(vocabulary, "click", click)
        enrol_sound(vocabulary, "pop", pop)
        yield Recognizer(vocabulary)


def stop(rate=RATE):
    """0.56 s long."""
    samples = sample("stop").resampled(rate).samples
    first, last = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())[[0, -1]]
    return samples[first:last]


def listen(recognizer, audio, size=10**7):
    listener = Listener(recognizer)
    return [result for block in blocks(audio, size) for result in listener.push(block)] + listener.finish()


def words(recognizer, audio):
    return [each.word for each in listen(recognizer, audio)]


def kinds(audio):
    return [problem.kind for problem in check_take(audio, STANDARD.utterance(audio))]


@pytest.mark.parametrize("rate", [16000, 44100])
def test_results_and_when_they_come_do_not_depend_on_the_blocks(mixed, rate):
    sounds = {1.7: click(7, rate), 1.9: click(8, rate), 2.2: stop(rate), 3.15: pop(9, rate)}
    audio = scene(4.019, sounds | {4.0: click(4, rate)}, rate)
    small, large = ([(r.word, r.start, r.decided) for r in listen(mixed, audio, n)] for n in (211, 10**7))
    assert small == large
    assert [word for word, _, _ in small] == ["click", "click", "stop", "pop", "click"]
    assert all(decided - start < 0.25 for word, start, decided in small if word != "stop")


def test_a_click_soon_after_a_command_leaves_no_rejection_behind(mixed):
    assert words(mixed, scene(3, {1: stop(), 1.9: click(7)})) == ["stop", "click"]


def test_a_click_is_heard_with_an_echo_and_over_soft_talk(mixed):
    echo = noise(0.25, RATE, 0.01) * 1000 ** -np.linspace(0, 1, RATE // 4)
    echo[0] = 1
    talk = np.tile(0.04 * stop() / np.abs(stop()).max(), 5)
    assert "click" in words(mixed, scene(3, {0: talk, 1.5: np.convolve(click(7), echo)}))


def test_another_short_sound_is_not_obeyed(mixed):
    assert not any(words(mixed, scene(2, {1: hiss(seconds=0.04)})))


def test_clicks_give_no_result_until_one_is_enrolled(vocabulary):
    enrol(vocabulary, "stop")
    vocabulary.add_take("stop", alone(click()))  # it caught only the mouse
    brief = partial(click, seconds=0.012)  # one that rings on may be rejected as a word
    recognizer, audio = Recognizer(vocabulary), scene(3, {1.2: brief(7), 1.7: brief(8)})
    listener = Listener(recognizer)
    assert listener.push(audio) == []
    assert recognizer.recognize(alone(click(7))).reason == "no speech"
    enrol_sound(vocabulary, "click", brief)
    assert [each.word for each in listener.push(audio)] == ["click", "click"]


def test_a_counter_example_stops_the_ticks_that_are_like_it(vocabulary):
    enrol_sound(vocabulary, "click", click)
    vocabulary.add_counter_example(alone(click(7)))
    assert words(Recognizer(vocabulary), scene(2, {0.5: click(7), 1.2: click(1)})) == ["click"]


@pytest.mark.parametrize("seconds", [0.06, 0.075])
def test_a_sound_at_the_border_is_heard_once_however_it_comes_out(vocabulary, seconds):
    enrol_sound(vocabulary, "sss", partial(hiss, seconds=seconds))
    later = {1 + 1.2 * n: hiss(7 + n, seconds=seconds * share) for n, share in enumerate((0.8, 1.2))}
    assert words(Recognizer(vocabulary), scene(3, later)) == ["sss", "sss"]


def test_hisses_and_whistles_go_the_way_of_words(vocabulary):
    makers = {"sss": hiss, "shh": partial(hiss, hz=3000), "whistle": whistle}
    for word, make in makers.items():
        enrol_sound(vocabulary, word, make)
    recognizer = Recognizer(vocabulary)
    assert [recognizer.recognize(alone(make(7))).word for make in makers.values()] == list(makers)
    assert not recognizer.has_short_sounds


def test_they_are_evaluated_and_survive_an_export(mixed, vocabulary, tmp_path):
    folders.export(mixed.vocabulary, tmp_path / "export")
    assert all(each.take for each in list(folders.enroll(vocabulary, tmp_path / "export")))
    assert evaluate_takes(Recognizer(vocabulary)).accepted == 1


@pytest.mark.parametrize("engine", [name for name in ENGINES if name != "standard"])
def test_a_textbook_engine_keeps_its_words(vocabulary, engine):
    enrol(vocabulary, "stop", takes=(1, 2))
    vocabulary.add_take("click", alone(click(1)))
    vocabulary.add_take("click", alone(click(2)), Span(0.5, 0.515))
    recognizer = Recognizer(vocabulary, engine)
    assert [trial.result.nearest for trial in evaluate_takes(recognizer).trials[:2]] == ["stop", "stop"]
    assert check_siblings(recognizer, word_named(vocabulary, "click")) == {}


@pytest.mark.parametrize(
    ("audio", "expected"),
    [
        (alone(click()), []),
        (alone(pop(seconds=0.02)), []),
        (scene(1, {0.5: click()}, background=0.006), []),
        (scene(0.2, {0.02: click()}), []),
        (alone(np.clip(click(level=1.15), -1, 1)), []),
        (alone(np.clip(click(level=4), -1, 1)), ["clipped"]),
        (scene(1, {0.5: click(level=0.006)}, background=1e-5), ["quiet"]),
        (scene(0.52, {0.5: pop()}), ["cut-off"]),
    ],
    ids=["good", "tiny", "a fan", "trimmed", "loud", "clipped", "quiet", "cut off"],
)
def test_each_fault_of_a_short_take_is_named_and_nothing_else(audio, expected):
    assert kinds(audio) == expected


def test_a_click_that_barely_stands_out_is_noisy():
    audio = scene(1, {0.5: click()}, background=0.015)
    (utterance,) = split(STANDARD.short_sounds.endpoints, audio)
    assert [problem.kind for problem in check_take(utterance.audio, utterance)] == ["noisy"]


def test_a_take_of_the_other_kind_or_another_sound_is_odd(vocabulary):
    def messages(word):
        found = check_siblings(Recognizer(vocabulary), word_named(vocabulary, word))
        return {take_id: problem.message for take_id, problem in found.items()}

    enrol(vocabulary, "stop", takes=[1])
    lone = vocabulary.add_take("stop", alone(click()))
    assert messages("stop") == {lone.id: IGNORED}
    enrol_sound(vocabulary, "click", click)
    assert messages("click") == {}
    slips = [vocabulary.add_take("click", audio).id for audio in (take_audio("stop"), alone(pop()))]
    assert messages("click") == dict.fromkeys(slips, UNLIKE)
    for seconds in (0.06, 0.08):
        vocabulary.add_take("border", alone(hiss(seconds=seconds)))
    assert messages("border") == {}


def test_only_a_twin_sound_is_close(mixed, vocabulary):
    assert check_closeness(mixed, word_named(mixed.vocabulary, "pop")) is None
    enrol_sound(vocabulary, "click", click)
    enrol_sound(vocabulary, "twin", lambda seed, rate: click(seed, rate, level=0.3))
    close = check_closeness(Recognizer(vocabulary), word_named(vocabulary, "twin"))
    assert "“click”" in close.message and "a more different sound" in close.message
