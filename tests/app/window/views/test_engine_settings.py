import json

import pytest
from PySide6.QtWidgets import QComboBox

from app.window.views.engine_settings import EngineSettings
from recognizer.engines import ENGINES
from recognizer.engines.options import options_of, tuned
from tests.app.window.views.driving import click, press


@pytest.fixture
def panel(qtbot):
    panel = EngineSettings()
    qtbot.addWidget(panel)
    panel.changes = []
    panel.changed.connect(panel.changes.append)
    panel.show()
    return panel


@pytest.mark.parametrize("engine", ENGINES.values(), ids=list(ENGINES))
def test_every_option_changes_by_key_and_one_click_restores_them(panel, engine):
    panel.set_engine(engine)
    assert not panel.restore_button.isEnabled()
    options = [option for option in options_of(engine) if option.name != "pause_s"]  # which is set elsewhere
    for option in options:
        editor, count = panel.editors[option.name], len(panel.changes)
        assert editor.accessibleName() == option.label
        for key in ("Up", "Down"):
            if len(panel.changes) == count:
                press(editor, key)
    values = panel.changes[-1]
    assert list(values) == [option.name for option in options]
    assert tuned(engine, **values) == tuned(engine, **json.loads(json.dumps(values))) != engine
    click(panel.restore_button)
    assert panel.changes[-1] == {}
    for option in options:
        editor = panel.editors[option.name]
        assert (editor.currentData() if isinstance(editor, QComboBox) else editor.value()) == option.value


def test_stored_values_are_shown_in_bold_without_a_signal(panel):
    panel.set_engine(ENGINES["classic"], {"passes": 3, "long gone": 1})
    assert (panel.editors["passes"].value(), panel.changes) == (3, [])
    assert [name for name, editor in panel.editors.items() if editor.font().bold()] == ["passes"]


def test_a_value_put_back_is_no_longer_a_change(panel):
    panel.set_engine(ENGINES["classic"])
    press(panel.editors["passes"], "Up", "Down")
    assert panel.changes == [{"passes": 11}, {}]
