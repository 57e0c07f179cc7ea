"""Setting, testing and approving actions."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.commands import unapproved
from recognizer.vocabulary import Vocabulary
from tests.app.window.user import sample_of
from tests.demo_takes import enrol
from tests.other_program import OtherProgram


def write_action(user, kind, text):
    user.press("Ctrl+E")
    editor = user.dialog.editor
    user.pick(editor.kind, kind)
    (editor.line if editor.line.isVisible() else editor.text).setFocus()
    user.type(text)
    return editor


def waiting(user):
    user.settle()
    return [word for word, _ in unapproved(user.session.document.vocabulary)]


def test_a_program_is_tested_saved_and_stays_approved_when_its_word_is_renamed(start, tmp_path):
    user, mark = start("stop"), tmp_path / "a mark"
    editor = write_action(user, "Run", f'touch "{mark}"')
    user.click("Test", user.dialog)
    user.until(lambda: editor.hint.text() == "✓ Ran touch")
    mark.unlink()
    user.click(user.dialog.wake)
    user.click("OK", user.dialog)
    user.select("stop")
    user.press("F2")
    user.type("halt")
    user.press("Return")
    user.until(lambda: user.session.document.contents.wake_word == "halt")
    assert user.session.document.contents.words["halt"].action["arguments"] == ["touch", str(mark)]
    assert waiting(user) == []

    user.drop([sample_of("stop")], on=user.window.tabs)
    user.until(lambda: user.banner == "halt")
    user.settle()
    assert not mark.exists()  # a file sets nothing off


def test_typed_text_is_tested_in_another_program(start, tmp_path, monkeypatch):
    monkeypatch.setattr("app.window.dialogs.action_editor.COUNTDOWN_S", 1)
    with OtherProgram(tmp_path) as other:
        user = start("stop")
        editor = write_action(user, "Type", "ok")
        user.click("Test", user.dialog)
        other.focus()
        user.until(lambda: other.keys == ["o", "k"])
        user.until(lambda: editor.hint.text() == "✓ Typed “ok”")


def test_a_wrong_chord_keeps_the_dialog_open_and_keys_can_be_captured(start):
    user = start("stop")
    editor = write_action(user, "Press", "Ctrl+Banana")
    user.click("OK", user.dialog)
    assert "No key is called “banana”" in editor.hint.text()
    user.click(editor.capture)
    QTest.keyClick(editor.capture, Qt.Key.Key_Backtab, Qt.KeyboardModifier.ShiftModifier)
    assert editor.line.text() == "Shift+Tab"
    user.click(editor.capture)
    QTest.keyClick(editor.capture, Qt.Key.Key_Escape)
    assert editor.line.text() == "Esc"
    user.click(editor.capture)
    QTest.keyClick(editor.capture, Qt.Key.Key_PageDown, Qt.KeyboardModifier.AltModifier)
    user.until(lambda: editor.line.text() == "Alt+PgDown")
    user.click("OK", user.dialog)
    user.until(lambda: user.window.vocabulary.details.does.text() == "Press Alt+PgDown")


def test_actions_from_elsewhere_wait_until_each_is_seen_and_ticked(start, path):
    with Vocabulary.open(path, create=True) as theirs:
        enrol(theirs, "stop", "next page", takes=[1])
        theirs.set_action("stop", {"kind": "run", "arguments": ["true"], "approved": True})
        theirs.set_action("next page", {"kind": "type", "arguments": ["hello\nhidden"]})
    user = start()
    assert user.window.notices.approval.label.text().startswith("2 actions")
    user.press("Ctrl+E")
    user.click("OK", user.dialog)  # looking at a word's settings approves nothing
    assert waiting(user) == ["stop", "next page"]

    user.click("Review…")
    actions = user.dialog.list
    assert "hello\\nhidden" in actions.item(1).text()
    assert not user.dialog.approve_button.isEnabled()
    actions.setCurrentRow(0)
    QTest.keyClick(actions, Qt.Key.Key_Space)
    user.click(user.dialog.approve_button)
    assert waiting(user) == ["next page"]
    assert user.window.notices.approval.label.text().startswith("1 action ")
