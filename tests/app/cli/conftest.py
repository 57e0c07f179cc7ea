import shutil

import pytest

from app import demo
from tests.app.cli.running import wordwarp


@pytest.fixture(scope="session")
def demo_enrolled_once(tmp_path_factory):
    path = tmp_path_factory.mktemp("demo") / "demo.vocab"
    assert wordwarp("enroll", path, demo.TAKES).status == 0
    return path


@pytest.fixture
def demo_vocabulary(demo_enrolled_once, tmp_path):
    """The path of this test's own copy."""
    return shutil.copy(demo_enrolled_once, tmp_path / "demo.vocab")
