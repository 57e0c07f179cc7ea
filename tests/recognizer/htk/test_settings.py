import pytest

from recognizer.errors import ConfigError
from recognizer.htk import Settings, read_script, read_settings
from recognizer.htk.kinds import Kind

CONFIG = """# Coding parameters, café edition
HPARM: TARGETKIND = MFCC_0_D   # as usual
targetrate=1e5

\tUSEHAMMING = false
SOURCEFORMAT = "WAV"
NUMCHANS = 3
NUMCHANS = 26
HNET: TRACE = 1
FORCECXTEXP = T
USESILDET = F
"""
EXPECTED = Settings(
    targetkind=Kind("MFCC", frozenset("0D")),
    targetrate=1e5,
    usehamming=False,
    sourceformat="WAV",
    numchans=26,
)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="config", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " \n\n"])
def test_a_configuration_reads_the_same_however_it_was_saved(saved, encoding, line_end):
    assert read_settings(saved(CONFIG.replace("\n", line_end), encoding=encoding)) == EXPECTED


def test_includes_and_later_files_overrule(saved):
    saved("NUMCEPS = 9\nLPCORDER = 9\nNUMCHANS = 9", "common")
    first = saved('NUMCHANS = 1\n#include "common"\nNUMCEPS = 10')
    assert read_settings(first, saved("LPCORDER = 11", "second")) == Settings(
        numchans=9, numceps=10, lpcorder=11
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("TARGETKIND = PLP_0", "PLP is not supported"),
        ("TARGETKIND = MFCC_E_D_N", "_N is not supported"),
        ("TARGETKIND = MFCC_A", "add _D"),
        ("TARGETKIND = LPC_0", "LPC has no c0"),
        ("TARGETKIND = MFCC_DA", "not a parameter kind"),
        ("TARGETFORMAT = ESIG", "ESIG is not supported"),
        ("USESILDET = T", "USESILDET is not supported"),
        ("CMEANDIR = means", "CMEANDIR is not supported"),
        ("HWAVEFILTER = 'gunzip -c $'", "HWAVEFILTER is not supported"),
        ("NUMCHAN = 26", "Did you mean NUMCHANS"),
        ("HPRAM: NUMCHANS = 26", "HPRAM has no NUMCHANS"),
        ("NUMCHANS = 2.5", "whole number from 1 to 256"),
        ("PREEMCOEF = 0,97", "point for decimals"),
        ("ESCALE = nan", "not a number"),
        ("USEPOWER = yes", "T or F"),
        ("NUMCHANS 26", "NAME = VALUE"),
        ("NUMCHANS = 26 NUMCEPS = 12", "one to a line"),
        ('#include "config"', "include itself"),
    ],
)
def test_refusals_name_the_line_and_the_cause(saved, line, message):
    with pytest.raises(ConfigError, match=f"line 2: .*{message}"):
        read_settings(saved(f"\n{line}\n"))


def test_script_files_keep_quoted_spaces_and_backslashes(saved):
    script = saved("C:\\a.wav a.mfc\r\n\r\n\"b 1.wav\"\t'b 1.mfc'\r\nl'eau.wav l'eau.mfc", encoding="utf-16")
    assert read_script(script) == ["C:\\a.wav", "a.mfc", "b 1.wav", "b 1.mfc", "l'eau.wav", "l'eau.mfc"]
