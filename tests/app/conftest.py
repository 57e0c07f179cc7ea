import pytest

from tests.app.pretend_hub import PretendHub


@pytest.fixture
def models(tmp_path, user_folders, monkeypatch):
    """The folder for the second opinion, which does not exist yet."""
    monkeypatch.setenv("WORDWARP_MODELS", str(tmp_path / "models"))
    return tmp_path / "models"


@pytest.fixture
def hub(models, monkeypatch):
    with PretendHub(monkeypatch) as server:
        yield server
