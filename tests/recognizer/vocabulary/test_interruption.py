"""Ctrl-C at the worst moment: while libsndfile is calling back into Python."""

import io
import signal

import pytest

from recognizer.audio import write_wav
from tests.recordings import contents, hiss


@pytest.fixture
def interrupted(monkeypatch):
    """Does some work, with Ctrl-C pressed when a file in memory is first asked for its position."""
    presses = []

    class Interrupting(io.BytesIO):
        def tell(self):
            if presses:
                signal.raise_signal(presses.pop())
            return super().tell()

    def run(work, *arguments):
        presses.append(signal.SIGINT)
        with pytest.raises(KeyboardInterrupt):
            work(*arguments)

    monkeypatch.setattr(io, "BytesIO", Interrupting)
    return run


def test_it_stops_a_take_from_being_added(vocabulary, interrupted):
    before = contents(vocabulary)
    interrupted(vocabulary.add_take, "new", hiss())
    assert contents(vocabulary) == before


def test_it_is_not_taken_for_a_damaged_take(vocabulary, interrupted):
    interrupted(vocabulary.audio, 1)


def test_it_stops_a_file_from_being_written(tmp_path, interrupted):
    interrupted(write_wav, tmp_path / "take.wav", hiss())
    assert not (tmp_path / "take.wav").exists()
