import pytest

from recognizer import Vocabulary
from tests.app.pretend_hub import PretendHub


@pytest.fixture
def vocabulary(tmp_path):
    """An empty one."""
    with Vocabulary.open(tmp_path / "mine.wordwarp", create=True) as vocabulary:
        yield vocabulary


@pytest.fixture
def models(tmp_path, user_folders, monkeypatch):
    """The folder for the second opinion, which does not exist yet."""
    monkeypatch.setenv("WORDWARP_MODELS", str(tmp_path / "models"))
    return tmp_path / "models"


@pytest.fixture
def hub(models, monkeypatch):
    with PretendHub(monkeypatch) as server:
        yield server


@pytest.fixture(scope="module")
def shared_desk(tmp_path_factory):
    from tests.app.desktop.x_desk import Desk  # which needs Xlib, as no test for another system does

    with Desk(tmp_path_factory.mktemp("desk")) as desk:
        yield desk


@pytest.fixture
def desk(shared_desk, monkeypatch):
    """This process's desktop is an X server, which the tests of a file share."""
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    monkeypatch.setenv("DISPLAY", shared_desk.name)
    return shared_desk
