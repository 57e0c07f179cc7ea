import pytest

from recognizer import text
from recognizer.errors import ConfigError, VocabularyError
from recognizer.text import read_text, read_word_list, word_list, word_name

WORDS = ["lights on", "café", "стоп", "开灯", "شغل", "yes, please", "=1+1"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n", " \t\r\n\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_word_list_is_the_same_however_it_was_saved(tmp_path, encoding, mark, line_end):
    (tmp_path / "list.txt").write_bytes((mark + line_end.join(WORDS)).encode(encoding))
    assert read_word_list(tmp_path / "list.txt") == WORDS


@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be"])
def test_utf_32_is_known_by_its_mark(tmp_path, encoding):
    (tmp_path / "list.txt").write_bytes("\ufeffone\r\ntwo".encode(encoding))
    assert read_text(tmp_path / "list.txt") == "one\ntwo"


@pytest.mark.parametrize(
    "table",
    [
        '"yes, please"\n"say ""hi"""\nstop\n',
        '"yes, please",1\r\n"say ""hi""",2\r\n,\r\nstop,3\r\n',
        '"yes,\nplease",1\n"say ""hi""",2\nstop\n',
        'sep=;\nyes, please;1\n"say ""hi""";2\nstop;3',
        'yes, please\t1\n"say ""hi"""\t2\nstop\t3',
        'yes, please\n"say ""hi"""\nstop',
    ],
)
def test_a_spreadsheet_gives_its_first_column(tmp_path, table):
    (tmp_path / "list.CSV").write_text(table)
    assert read_word_list(tmp_path / "list.CSV") == ["yes, please", 'say "hi"', "stop"]


def test_a_legacy_code_page_is_refused_with_its_line(tmp_path):
    (tmp_path / "list.txt").write_bytes("tea\r\ncafé\r\n".encode("cp1252"))
    with pytest.raises(ConfigError, match=r"line 2.*UTF-8"):
        read_word_list(tmp_path / "list.txt")
    assert read_text(tmp_path / "list.txt", legacy="latin-1") == "tea\ncafé\n"


def test_what_is_not_text_is_refused(tmp_path, monkeypatch):
    (tmp_path / "binary").write_bytes(bytes(64))
    with pytest.raises(ConfigError, match="not a text file"):
        read_text(tmp_path / "binary")
    (tmp_path / "stray").write_bytes(b"lights on\0\nstop it\n")
    with pytest.raises(ConfigError, match="not a text file"):
        read_text(tmp_path / "stray")
    with pytest.raises(ConfigError, match="No such file"):
        read_text(tmp_path / "missing")
    monkeypatch.setattr(text, "LARGEST_TEXT_BYTES", 10)
    with pytest.raises(ConfigError, match="too large"):
        read_text(tmp_path / "binary")


def test_one_name_has_one_spelling():
    assert word_list("cafe\u0301\n\n café \nlights\u00a0 on\n\u200b\nlights on") == ["café", "lights on"]


@pytest.mark.parametrize(
    "name", ["a/b", '"q"', "<b>x</b>", "=1+1", "👨‍👩‍👧", "می\u200cخواهم", "..", "x" * 200]
)
def test_any_text_can_be_a_name(name):
    assert word_name(name) == name


@pytest.mark.parametrize("name", ["", " \n\0", "x" * 201, "caf\udce9"])
def test_an_empty_overlong_or_broken_name_is_refused(name):
    with pytest.raises(VocabularyError):
        word_name(name)
