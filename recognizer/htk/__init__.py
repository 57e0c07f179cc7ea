"""HTK's front end, its configurations and its files: what HCopy does."""

from recognizer.htk.configuration import Configuration, read_configuration
from recognizer.htk.conversion import convert
from recognizer.htk.editing import between, joined
from recognizer.htk.files import Parameters, Waveform, encode
from recognizer.htk.settings import Settings
from recognizer.htk.sources import read_source
from recognizer.htk.syntax import Copy, copies, extended_name, read_script

__all__ = [
    "Configuration",
    "Copy",
    "Parameters",
    "Settings",
    "Waveform",
    "between",
    "convert",
    "copies",
    "encode",
    "extended_name",
    "joined",
    "read_configuration",
    "read_script",
    "read_source",
]
