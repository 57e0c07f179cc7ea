"""Which lines of a configuration count, as HTK decides it.

A line is used, passed over as HTK would pass over it, or refused: what would change HCopy's
numbers is never ignored.
"""

from __future__ import annotations

import difflib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from recognizer.errors import ConfigError
from recognizer.htk.settings import DEFAULTS, Settings, truth, value_of
from recognizer.htk.syntax import Entry, read_entries

MOST_ENTRIES = 1000

# The modules that read a name, the strongest first. HPARM alone reads the rest.
_READERS = {
    **dict.fromkeys(("SOURCEFORMAT", "TARGETFORMAT"), ("HCOPY", "HPARM", "HWAVE")),
    **dict.fromkeys(("SOURCEKIND", "TARGETKIND"), ("HPARM", "HCOPY")),
    **dict.fromkeys(("NATURALREADORDER", "NATURALWRITEORDER"), ("HWAVE", "HSHELL", "HPARM")),
    **dict.fromkeys(("BYTEORDER", "HEADERSIZE", "STEREOMODE"), ("HWAVE",)),
    **dict.fromkeys(("HWAVEFILTER", "HPARMFILTER", "HWAVEOFILTER", "HPARMOFILTER"), ("HSHELL",)),
    **dict.fromkeys(("SAVEASVQ", "NSTREAMS"), ("HCOPY",)),
    "SOURCERATE": ("HPARM", "HWAVE"),
}
# Fine while false, which is their default.
_SWITCHES = ("USESILDET", "V1COMPAT", "HIGHDIFF", "SAVEASVQ")
_UNSUPPORTED = re.compile(
    r"H(WAVE|PARM)O?FILTER|NSTREAMS|FORCEPKIND|MATTRANFN|VARSCALEFN|(CMEAN|VARSCALE|AUGFEA\d)(DIR|(PATH)?MASK)"
    r"|(SIDEXFORM|SIDEGMM|APPENDXFORM)\w+"
)
# These tune what is refused anyway, or belong to tools that often share HCopy's configuration.
_HARMLESS = (
    "TRACE", "ABORTONERR", "NONUMESCAPES", "MAXTRYOPEN", "EXTENDFILENAMES", "NSAMPLES", "FOURTHWINDOW",
    "MEASURESIL", "OUTSILWARN", "SELFCALSILDET", "SPEECHTHRESH", "SILDISCARD", "SILENERGY", "SILMARGIN",
    "SPCSEQCOUNT", "SPCGLCHCOUNT", "SILGLCHCOUNT", "SILSEQCOUNT", "AUDIOSIG", "LINEIN", "MICIN", "LINEOUT",
    "PHONESOUT", "SPEAKEROUT", "FORCECXTEXP", "ALLOWCXTEXP", "ALLOWXWRDEXP", "CFWORDBOUNDARY", "FORCEOUT",
    "KEEPDISTINCT", "SAVEBINARY", "BINARYACCFORMAT", "RAWMITFORMAT", "STARTWORD", "ENDWORD", "VQTABLE",
)  # fmt: skip


@dataclass(frozen=True)
class Configuration:
    """`used` holds the entries that made the settings; `doubts` say why others may be slips."""

    settings: Settings
    entries: tuple[Entry, ...]
    used: frozenset[Entry]
    doubts: tuple[str, ...]


def read_configuration(*paths: Path | str) -> Configuration:
    """A module's own line overrules a general one. Among equals, the last one read wins."""
    entries = _entries(paths)
    values: dict[str, Any] = {}
    used, doubts = set(), []
    for entry in entries.values():
        name, readers = entry.name, _READERS.get(entry.name, ("HPARM",))
        if not (name in DEFAULTS or name in _SWITCHES or _UNSUPPORTED.fullmatch(name)):
            if name not in _HARMLESS and entry.module in ("", "HCOPY", "HPARM", "HWAVE", "HSHELL"):
                doubts.append(f"{entry.place}: {_unknown(name)}")
        elif entry.module not in (*readers, ""):
            doubts.append(
                f"{entry.place}: {entry.module}: {name} is passed over, since {readers[0]} reads {name}."
                f" To use it, remove “{entry.module}:”."
            )
        elif entry is next(entries[each, name] for each in (*readers, "") if (each, name) in entries):
            values |= _setting(entry)
            used.add(entry)
    return Configuration(Settings(**values), tuple(entries.values()), frozenset(used), tuple(doubts))


def _entries(paths: tuple[Path | str, ...]) -> dict[tuple[str, str], Entry]:
    """The last line for each module and name."""
    latest = {}
    for count, entry in enumerate(entry for path in paths for entry in read_entries(Path(path))):
        if count == MOST_ENTRIES:
            raise ConfigError(f"{entry.place}: more than {MOST_ENTRIES} settings. Is this a configuration?")
        latest[entry.module, entry.name] = entry
    return latest


def _setting(entry: Entry) -> dict[str, Any]:
    try:
        if entry.name in DEFAULTS:
            return {entry.name.lower(): value_of(entry.name, entry.value)}
        if entry.name in _SWITCHES and not truth(entry.name, entry.value):
            return {}
        raise ConfigError(f"{entry.name} is not supported, and would change the result: remove it.")
    except ConfigError as error:
        raise ConfigError(f"{entry.place}: {error}") from None


def _unknown(name: str) -> str:
    similar = difflib.get_close_matches(name, (*DEFAULTS, *_SWITCHES, *_HARMLESS), 1, 0.75)
    hint = f" Did you mean {similar[0]}?" if similar else ""
    return f"{name} is not a setting of HCopy's, and is passed over.{hint}"
