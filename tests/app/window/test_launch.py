import subprocess
import sys


def test_the_window_starts_without_its_larger_dialogs_or_the_widgets_that_pyqtgraph_bundles():
    code = "import sys, app.window.launch; print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    loaded = set(printed.split())
    dialogs = {f"app.window.dialogs.{name}" for name in ("action_editor", "pack_words", "word_list")}
    assert "pyqtgraph" in loaded
    assert not loaded & {"pyqtgraph.parametertree", "pyqtgraph.multiprocess", *dialogs}
