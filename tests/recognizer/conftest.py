import pytest

from recognizer import Recognizer, Vocabulary
from tests.demo_takes import WORDS, enrol


@pytest.fixture
def vocabulary(tmp_path):
    with Vocabulary.open(tmp_path / "words", create=True) as opened:
        yield opened


@pytest.fixture(scope="module")
def recognizer(tmp_path_factory):
    """For the demo's words."""
    with Vocabulary.open(tmp_path_factory.mktemp("demo") / "words", create=True) as opened:
        enrol(opened, *WORDS)
        yield Recognizer(opened)
