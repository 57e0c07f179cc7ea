"""The configuration parameters, under HTK's own names and with its defaults.

Nothing that would change the numbers is passed over: a name is used, known to be harmless, or refused.
"""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from recognizer.errors import ConfigError
from recognizer.htk.kinds import ANON, Kind
from recognizer.htk.syntax import Entry, read_entries

SECOND = 1e7  # HTK counts time in units of 100 ns


@dataclass(frozen=True)
class Settings:
    sourcekind: Kind = ANON
    sourceformat: str = ""  # by default, found from the content
    sourcerate: float = 0.0  # the sample period; 0 takes it from the header
    byteorder: str = ""
    naturalreadorder: bool = False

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
    simplediffs: bool = False


_DEFAULTS = {field.name.upper(): field.default for field in fields(Settings)}
_BOUNDS = {
    "SOURCERATE": (0, SECOND),
    "TARGETRATE": (0, SECOND),
    "WINDOWSIZE": (1, SECOND),
    "PREEMCOEF": (0, 1),
    "LPCORDER": (1, 256),
    "NUMCHANS": (1, 256),
    "WARPFREQ": (0.5, 2),
    "NUMCEPS": (1, 256),
    "CEPLIFTER": (0, 1000),
    "SILFLOOR": (0, 1000),
    "DELTAWINDOW": (1, 100),
    "ACCWINDOW": (1, 100),
}
_OTHER_BOUNDS = (-1e6, 1e6)
_CHOICES = {
    "SOURCEFORMAT": ("HTK", "WAV", "WAVE", "NIST", "AIFF", "SUNAU8", "NOHEAD"),
    "TARGETFORMAT": ("HTK",),
    "BYTEORDER": ("VAX", "NONVAX", "SUN"),
}
_TRUTHS = {"T": True, "TRUE": True, "F": False, "FALSE": False}

_FRONT_END_MODULES = ("", "HCOPY", "HPARM", "HWAVE", "HSIGP", "HSHELL")
# Fine while false, which is their default.
_SWITCHES = ("USESILDET", "V1COMPAT", "HIGHDIFF")
# These tune what is refused anyway, or belong to tools that often share HCopy's configuration.
_HARMLESS = (
    "TRACE", "ABORTONERR", "NONUMESCAPES", "MAXTRYOPEN", "COMPRESSFACT", "THIRDWINDOW", "FOURTHWINDOW",
    "MEASURESIL", "OUTSILWARN", "SELFCALSILDET", "SPEECHTHRESH", "SILDISCARD", "SILENERGY", "SILMARGIN",
    "SPCSEQCOUNT", "SPCGLCHCOUNT", "SILGLCHCOUNT", "SILSEQCOUNT", "AUDIOSIG", "LINEIN", "MICIN", "LINEOUT",
    "PHONESOUT", "SPEAKEROUT", "FORCECXTEXP", "ALLOWCXTEXP", "ALLOWXWRDEXP", "CFWORDBOUNDARY", "FORCEOUT",
    "KEEPDISTINCT", "SAVEBINARY", "BINARYACCFORMAT", "RAWMITFORMAT", "STARTWORD", "ENDWORD",
)  # fmt: skip


def read_settings(*paths: Path | str) -> Settings:
    """From configuration files, of which later ones overrule earlier ones."""
    latest: dict[str, Entry] = {}
    for entry in (entry for path in paths for entry in read_entries(Path(path))):
        if entry.module in _FRONT_END_MODULES:
            latest[entry.name] = entry
        elif entry.name in _DEFAULTS:
            raise ConfigError(f"{entry.place}: {entry.module} has no {entry.name}. Remove “{entry.module}:”.")
    values = {}
    for name, entry in latest.items():
        try:
            if name in _DEFAULTS:
                values[name.lower()] = _value(name, entry.value)
            elif name not in _HARMLESS and not (name in _SWITCHES and not _truth(name, entry.value)):
                raise ConfigError(_refusal(name))
        except ConfigError as error:
            raise ConfigError(f"{entry.place}: {error}") from None
    return Settings(**values)


def _refusal(name: str) -> str:
    similar = difflib.get_close_matches(name, _DEFAULTS, 1, 0.8)
    return f"{name} is not supported. " + (f"Did you mean {similar[0]}?" if similar else "Remove it.")


def _value(name: str, text: str) -> Any:
    default = _DEFAULTS[name]
    if isinstance(default, Kind):
        kind = Kind.named(text)
        if name == "TARGETKIND":
            kind.check_supported()
        return kind
    if isinstance(default, str):
        if text.upper() not in _CHOICES[name]:
            raise ConfigError(f"{name} = {text} is not supported: use {', '.join(_CHOICES[name])}.")
        return text.upper()
    return _truth(name, text) if isinstance(default, bool) else _number(name, text, isinstance(default, int))


def _truth(name: str, text: str) -> bool:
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
