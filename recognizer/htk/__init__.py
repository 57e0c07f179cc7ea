"""HTK's front end, its configurations and its files: what HCopy does."""

from recognizer.htk.conversion import convert
from recognizer.htk.files import Parameters, Waveform, encode, read_source
from recognizer.htk.settings import Settings, read_settings
from recognizer.htk.syntax import read_script

__all__ = [
    "Parameters",
    "Settings",
    "Waveform",
    "convert",
    "encode",
    "read_script",
    "read_settings",
    "read_source",
]
