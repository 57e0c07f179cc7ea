"""The order of the words, and what each row says."""

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt

from app.commands import Action
from app.window.panels.word_order import in_order
from app.window.panels.word_rows import ACTION, MARKS
from recognizer.vocabulary import Vocabulary
from tests.app.pretend_desktop import give


@pytest.mark.parametrize(
    ("locale", "expected"),
    [
        ("C", "äpple Banana école tab2 Tab3 tab10 Zoom zoom"),
        ("de", "äpple Banana école tab2 Tab3 tab10 Zoom zoom"),
        ("sv", "Banana école tab2 Tab3 tab10 Zoom zoom äpple"),
    ],
)
def test_the_order_is_the_dictionarys(locale, expected):
    names, before = expected.split(), QLocale()
    QLocale.setDefault(QLocale(locale))
    try:
        assert in_order(names[::-1]) == names
        assert in_order(set(names), in_order([*names[::2], "gone"])) == names
    finally:
        QLocale.setDefault(before)


def test_each_row_says_what_its_word_does(start, path):
    with Vocabulary.open(path, create=True) as vocabulary:
        for name in "dcba":
            vocabulary.add_word(name)
        give(vocabulary, "a", Action.parse("type <b>"))
        vocabulary.set_action("b", Action.parse("pause").to_json())
        vocabulary.set_action("c", {"kind": "unheard of"})
    rows = start().window.vocabulary.rows
    a, b, c, d = map(rows.index, range(4))
    assert (a.data(ACTION), b.data(ACTION), d.data(ACTION)) == ("Type “<b>”", "Pause listening", "")
    assert "newer release" in c.data(ACTION)
    assert ["⊘" in each.data(MARKS) for each in (a, b, d)] == [False, True, False]
    assert "Pause listening, The action is not approved" in b.data(Qt.ItemDataRole.AccessibleTextRole)
    assert "&lt;b&gt;" in a.data(Qt.ItemDataRole.ToolTipRole)


def test_the_selection_and_the_rows_on_show_outlast_edits(start, path):
    with Vocabulary.open(path, create=True) as vocabulary, vocabulary.edit("Fill"):
        for number in range(200):
            vocabulary.add_word(f"word {number}")
    user = start()
    panel, document = user.window.vocabulary, user.session.document
    panel.select_word("word 100")
    top = panel.list.indexAt(QPoint(5, 5)).data()
    document.edit(lambda vocabulary: [vocabulary.add_word(name) for name in ("a", "b", "c")])
    user.until(lambda: "c" in user.takes)
    assert (panel.word_name, panel.list.indexAt(QPoint(5, 5)).data()) == ("word 100", top)

    document.rename("word 100", "zoom")
    user.until(lambda: "zoom" in user.takes)
    assert (panel.word_name, panel.list.currentIndex().row()) == ("zoom", 202)
    assert panel.list.viewport().rect().contains(panel.list.visualRect(panel.list.currentIndex()).center())
