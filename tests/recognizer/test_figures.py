"""A small fixed part of each scorer's suite, on real speech, so that no change trades a figure away unseen.

Each limit lies about two utterances from today's figure. After a gain, move it up.
"""

from contextlib import ExitStack

import pytest

from recognizer import Listener, Recognizer, Vocabulary, read_audio, read_blocks
from tests.benchmarks.score.bench import Bench
from tests.benchmarks.score.corpora import Corpora
from tests.corpora import CORPORA, corpus

LIMITS = []


class Library:
    """The scorers' product, without a process for each command."""

    def __init__(self, stack):
        self._stack = stack

    def enroll(self, path, takes):
        vocabulary = self._stack.enter_context(Vocabulary.open(path, create=True))
        for word, files in takes.items():
            for file in files:
                vocabulary.add_take(word, read_audio(file))
        return Recognizer(vocabulary)

    def recognize(self, recognizer, files):
        return [vars(recognizer.recognize(read_audio(file))) for file in files]

    def commands_in(self, recognizer, file):
        listener = Listener(recognizer)
        results = [
            result for block in read_blocks(file) for result in listener.push(block)
        ] + listener.finish()
        return [vars(each) for each in results if each.word]


@pytest.fixture
def bench(second_opinion):
    with ExitStack() as stack:
        yield Bench(Library(stack), Corpora(CORPORA))


@pytest.mark.parametrize(
    ("measure", "speaker", "limits"), LIMITS, ids=[f"{m.__name__} {s}" for m, s, _ in LIMITS]
)
def test_the_figures_hold(bench, tmp_path, measure, speaker, limits):
    figures = measure(bench, corpus(speaker), tmp_path)
    assert figures.keys() == limits.keys()
    assert {
        name: f"{figures[name]:.1f}, not {limit}"
        for name, limit in limits.items()
        if not limit.is_met_by(figures[name])
    } == {}


@pytest.mark.parametrize(
    "sound", ["distractors/events.flac", "distractors/talk.flac", "talk/learners-10.opus"]
)
def test_a_minute_of_what_no_fit_heard_gives_no_command(bench, tmp_path, sound):
    recognizer = bench.enroll(corpus("words/mandarin/s01"), tmp_path)
    listener, results = Listener(recognizer), []
    for block in read_blocks(corpus(sound)):
        results += listener.push(block)
        if listener.segmenter.received_s > 60:
            break
    assert len(results) > 3
    assert [each.word for each in results if each.word] == []
