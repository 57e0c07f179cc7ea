import io

from app.cli.streams import usable


def written(platform):
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252")
    print("é語", end="", file=usable(stream, platform), flush=True)
    return stream.buffer.getvalue()


def test_redirected_output_on_windows_is_utf_8(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    assert written("win32") == "é語".encode()
    assert written("linux") == b"\xe9\\u8a9e"


def test_a_program_without_a_console_can_print():
    with usable(None, "win32") as stream:
        assert stream.write("語") == 1
