import json
from dataclasses import replace
from pathlib import Path

import pytest

from app.settings import Settings, config_folder
from app.sound.microphone import Choice
from recognizer.errors import ConfigError


def write(text):
    config_folder().mkdir(parents=True, exist_ok=True)
    (config_folder() / "settings.json").write_text(text)


def test_settings_survive_a_restart():
    settings = Settings(Choice("Mikrofön", "ALSA"), "classic", {"classic": {"passes": 3}}, 0.8, recent=("a",))
    settings = replace(settings, pause_s=0.6)
    settings.save()
    assert Settings.load() == settings


def test_a_version_1_file_is_understood():
    write('{"version": 1, "microphone": ["USB", "ALSA"], "strictness": 1, "actions": false}')
    assert Settings.load() == Settings(Choice("USB", "ALSA"), strictness=1.0, actions=False)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[1]",
        '{"pause_s": "long"}',
        '{"engi',
        '{"engine": 3, "strictness": NaN, "microphone": [1], "recent": [2], "tray": "x"}',
    ],
)
def test_damage_gives_the_defaults(text):
    write(text)
    assert Settings.load() == Settings()


def test_what_a_newer_release_saved_is_kept():
    write('{"version": 7, "novelty": true}')
    Settings(tray=True).save()
    saved = json.loads((config_folder() / "settings.json").read_text())
    assert (saved["version"], saved["novelty"], saved["tray"]) == (7, True, True)


def test_a_folder_that_cannot_be_written_is_named():
    config_folder().parent.mkdir(parents=True, exist_ok=True)
    config_folder().write_text("a file in the way")
    with pytest.raises(ConfigError, match="cannot be saved"):
        Settings().save()


def test_a_failed_save_leaves_nothing_behind():
    (config_folder() / "settings.json").mkdir(parents=True)
    with pytest.raises(ConfigError, match="cannot be saved"):
        Settings().save()
    assert [path.name for path in config_folder().iterdir()] == ["settings.json"]


def test_a_link_to_settings_that_are_kept_elsewhere_stays_a_link(tmp_path):
    config_folder().mkdir(parents=True)
    (config_folder() / "settings.json").symlink_to(tmp_path / "kept.json")
    Settings(tray=True).save()
    assert json.loads((tmp_path / "kept.json").read_text())["tray"]


def test_recent_vocabularies_are_newest_first_without_repeats():
    settings = Settings()
    for name in "abcdefghijb":
        settings = settings.with_recent(Path(name))
    assert "".join(settings.recent) == "bjihgfed"
