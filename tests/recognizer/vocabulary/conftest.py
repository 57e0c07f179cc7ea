import pytest

from recognizer.vocabulary import Vocabulary
from tests.recordings import hiss


@pytest.fixture
def vocabulary(tmp_path):
    """“on” with takes 1 and 2, and “off” with take 3."""
    with Vocabulary.open(tmp_path / "my words?#%20.db", create=True) as vocabulary:
        for seed, name in enumerate(["on", "on", "off"]):
            vocabulary.add_take(name, hiss(seed))
        yield vocabulary
