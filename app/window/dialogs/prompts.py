"""Asking for a file, a folder or a word, and calling back with the answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QWidget

from app import packs

VOCABULARIES = "Vocabularies (*.wordwarp);;All files (*)"
RECORDINGS = "Recordings (*.wav *.flac *.mp3 *.ogg *.opus *.m4a *.webm *.aif *.aiff);;All files (*)"
PACKS = f"Packs (*{packs.SUFFIX});;All files (*)"
WORD_LISTS = "Word lists (*.txt *.csv *.tsv);;All files (*)"


def present(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def ask_file(parent: QWidget, title: str, kinds: str, done: Callable[[Path], object]) -> None:
    _ask(
        QFileDialog(parent, title, filter=kinds),
        QFileDialog.FileMode.ExistingFile,
        lambda paths: done(paths[0]),
    )


def ask_files(parent: QWidget, title: str, kinds: str, done: Callable[[list[Path]], object]) -> None:
    _ask(QFileDialog(parent, title, filter=kinds), QFileDialog.FileMode.ExistingFiles, done)


def ask_folder(parent: QWidget, title: str, done: Callable[[Path], object]) -> None:
    _ask(QFileDialog(parent, title), QFileDialog.FileMode.Directory, lambda paths: done(paths[0]))


def ask_new_path(parent: QWidget, title: str, name: str, done: Callable[[Path], object]) -> None:
    """Nothing is ever overwritten, so nothing needs confirming."""
    dialog = QFileDialog(parent, title)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.selectFile(name)
    _ask(dialog, QFileDialog.FileMode.AnyFile, lambda paths: done(paths[0]))


def ask_word(
    parent: QWidget, question: str, names: Sequence[str], first: str, done: Callable[[str], object]
) -> None:
    """One of `names`, or a new word."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("Which word?")
    dialog.setLabelText(question)
    dialog.setComboBoxEditable(True)
    dialog.setComboBoxItems(list(names))
    dialog.setTextValue(first)
    dialog.textValueSelected.connect(done)
    present(dialog)


def _ask(dialog: QFileDialog, mode: QFileDialog.FileMode, done: Callable[[list[Path]], object]) -> None:
    dialog.setFileMode(mode)
    dialog.filesSelected.connect(lambda names: names and done([Path(name) for name in names]))
    present(dialog)
