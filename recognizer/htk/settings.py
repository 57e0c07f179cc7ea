"""The configuration parameters, under HTK's own names and with its defaults."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields
from typing import Any

from recognizer.errors import ConfigError
from recognizer.htk.kinds import ANON, Kind

SECOND = 1e7  # HTK counts time in units of 100 ns


@dataclass(frozen=True)
class Settings:
    sourcekind: Kind = ANON
    sourceformat: str = ""  # by default, found from the content
    sourcerate: float = 0.0  # the sample period; 0 takes it from the header
    byteorder: str = ""
    naturalreadorder: bool = False
    headersize: int = -1  # under 0: not set
    stereomode: str = ""

    targetkind: Kind = ANON
    targetformat: str = "HTK"
    targetrate: float = 0.0
    naturalwriteorder: bool = False
    savecompressed: bool = False
    savewithcrc: bool = True

    windowsize: float = 256_000.0
    adddither: float = 0.0
    zmeansource: bool = False
    preemcoef: float = 0.97
    usehamming: bool = True

    lpcorder: int = 12
    compressfact: float = 0.33

    numchans: int = 20
    usepower: bool = False
    doublefft: bool = False
    lofreq: float = -1.0  # under 0: no limit
    hifreq: float = -1.0
    warpfreq: float = 1.0
    warplcutoff: float = 0.0
    warpucutoff: float = 0.0

    numceps: int = 12
    ceplifter: int = 22
    cepscale: float = 1.0

    rawenergy: bool = True
    enormalise: bool = True
    escale: float = 0.1
    silfloor: float = 50.0

    deltawindow: int = 2
    accwindow: int = 2
    thirdwindow: int = 2
    simplediffs: bool = False


DEFAULTS = {field.name.upper(): field.default for field in fields(Settings)}
_BOUNDS = {
    "SOURCERATE": (0, SECOND),
    "HEADERSIZE": (0, 1e6),
    "TARGETRATE": (0, SECOND),
    "WINDOWSIZE": (1, SECOND),
    "PREEMCOEF": (0, 1),
    "LPCORDER": (1, 256),
    "COMPRESSFACT": (0.01, 1),
    "NUMCHANS": (1, 256),
    "WARPFREQ": (0.5, 2),
    "NUMCEPS": (1, 256),
    "CEPLIFTER": (0, 1000),
    "SILFLOOR": (0, 1000),
    "DELTAWINDOW": (1, 100),
    "ACCWINDOW": (1, 100),
    "THIRDWINDOW": (1, 100),
}
_OTHER_BOUNDS = (-1e6, 1e6)
_CHOICES = {
    "SOURCEFORMAT": (
        "HTK", "WAV", "WAVE", "NIST", "AIFF", "SUNAU8", "TIMIT", "OGI", "NOHEAD", "SCRIBE", "ALIEN",
    ),
    "TARGETFORMAT": ("HTK", "NOHEAD"),
    # HTK takes all but VAX for big-endian, even LITTLE, which is therefore refused.
    "BYTEORDER": ("VAX", "NONVAX", "SUN", "SUNSO", "BIG"),
    "STEREOMODE": ("LEFT", "RIGHT"),
}  # fmt: skip
_TRUTHS = {"T": True, "TRUE": True, "F": False, "FALSE": False}


def value_of(name: str, text: str) -> Any:
    """What `NAME = text` sets."""
    default = DEFAULTS[name]
    if isinstance(default, Kind):
        kind = Kind.named(text)
        if name == "TARGETKIND":
            kind.check_supported()
        return kind
    if isinstance(default, str):
        if text.upper() not in _CHOICES[name]:
            raise ConfigError(f"{name} = {text} is not supported: use {', '.join(_CHOICES[name])}.")
        return text.upper()
    return truth(name, text) if isinstance(default, bool) else _number(name, text, isinstance(default, int))


def truth(name: str, text: str) -> bool:
    if text.upper() not in _TRUTHS:
        raise ConfigError(f"{name} = {text} is neither true nor false: write T or F.")
    return _TRUTHS[text.upper()]


def _number(name: str, text: str, whole: bool) -> float:
    low, high = _BOUNDS.get(name, _OTHER_BOUNDS)
    if re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", text):
        number = float(text)
        if low <= number <= high and not (whole and number % 1):
            return int(number) if whole else number
    wanted = f"a {'whole number' if whole else 'number'} from {low:.8g} to {high:.8g}"
    raise ConfigError(f"{name} = {text} is not {wanted}{'' if whole else ', with a point for decimals'}.")
