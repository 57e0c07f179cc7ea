import pytest

from recognizer.errors import ConfigError, VocabularyError
from recognizer.text import files, read_text, word_name


@pytest.mark.parametrize("encoding", ["utf-32-le", "utf-32-be"])
def test_utf_32_is_known_by_its_mark(tmp_path, encoding):
    (tmp_path / "list.txt").write_bytes("\ufeffone\r\ntwo".encode(encoding))
    assert read_text(tmp_path / "list.txt") == "one\ntwo"


def test_a_legacy_code_page_is_refused_with_its_line(tmp_path):
    (tmp_path / "list.txt").write_bytes("tea\r\ncafé\r\n".encode("cp1252"))
    with pytest.raises(ConfigError, match=r"line 2.*UTF-8"):
        read_text(tmp_path / "list.txt")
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
    monkeypatch.setattr(files, "LARGEST_TEXT_BYTES", 10)
    with pytest.raises(ConfigError, match="too large"):
        read_text(tmp_path / "binary")


def test_one_name_has_one_spelling():
    assert list(map(word_name, ["cafe\u0301", " café\u200b", "a\u00a0 \tb"])) == ["café", "café", "a b"]


@pytest.mark.parametrize(
    "name", ["a/b", '"q"', "<b>x</b>", "=1+1", "👨‍👩‍👧", "می\u200cخواهم", "..", "x" * 200]
)
def test_any_text_can_be_a_name(name):
    assert word_name(name) == name


@pytest.mark.parametrize("name", ["", " \n\0", "x" * 201, "caf\udce9"])
def test_an_empty_overlong_or_broken_name_is_refused(name):
    with pytest.raises(VocabularyError):
        word_name(name)
