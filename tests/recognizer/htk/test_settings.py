import pytest

from recognizer.errors import ConfigError
from recognizer.htk import Settings, copies, read_configuration, read_script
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


def read_settings(*paths):
    return read_configuration(*paths).settings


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
        ("TARGETKIND = DISCRETE", "DISCRETE is not supported"),
        ("TARGETKIND = PLP_D_T", "add _A"),
        ("TARGETKIND = WAVEFORM_D", "takes no qualifier"),
        ("TARGETKIND = MFCC_E_D_N", "_N, which HCopy does not write"),
        ("TARGETKIND = MFCC_A", "add _D"),
        ("TARGETKIND = LPC_0", "LPC_0 has no c0"),
        ("TARGETKIND = MFCC_DA", "not a parameter kind"),
        ("TARGETFORMAT = ESIG", "ESIG is not supported"),
        ("USESILDET = T", "USESILDET is not supported"),
        ("CMEANDIR = means", "CMEANDIR is not supported"),
        ("HWAVEFILTER = 'gunzip -c $'", "HWAVEFILTER is not supported"),
        ("HPARM: VARSCALEFN = global", "VARSCALEFN is not supported"),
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


@pytest.mark.parametrize(
    ("line", "doubt"),
    [
        ("ENORMALIZE = F", "Did you mean ENORMALISE?"),
        ("HPARM: NUMCHAN = 26", "Did you mean NUMCHANS?"),
        ("APPLYVFLOOR = T", "is passed over."),
        ("HPRAM: NUMCHANS = 26", "remove “HPRAM:”."),
        ("HCOPY: NUMCHANS = 26", "remove “HCOPY:”."),
        ("HPARM: BYTEORDER = VAX", "remove “HPARM:”."),
        ("HPARM1: CMEANDIR = means", "remove “HPARM1:”."),
    ],
)
def test_what_htk_passes_over_is_passed_over_with_a_warning(saved, line, doubt):
    configuration = read_configuration(saved(f"\n{line}"))
    assert configuration.settings == Settings()
    (warning,) = configuration.doubts
    assert "line 2: " in warning
    assert warning.endswith(doubt)


def test_other_tools_settings_are_passed_over_quietly(saved):
    assert read_configuration(saved(CONFIG + "HREC: PRUNING = 3")).doubts == ()


@pytest.mark.parametrize("order", [1, -1])
def test_a_modules_own_setting_wins_in_any_order_and_from_any_file(saved, order):
    texts = ["HPARM: NUMCHANS = 26\nHWAVE: BYTEORDER = VAX", "NUMCHANS = 30\nBYTEORDER = SUN"][::order]
    expected = Settings(numchans=26, byteorder="VAX")
    assert read_settings(saved("\n".join(texts))) == expected
    assert read_settings(saved(texts[0]), saved(texts[1], "second")) == expected


def test_a_bare_include_is_beside_its_file_before_the_working_folder(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "recipe").mkdir()
    saved("NUMCEPS = 8", "common")
    saved("NUMCEPS = 9", "recipe/common")
    assert read_settings(saved('#include "common"', "recipe/config")).numceps == 9


def test_endless_settings_are_refused_at_the_limit(saved):
    with pytest.raises(ConfigError, match="line 1001: more than 1000"):
        read_settings(saved("NUMCEPS = 9\n" * 2000))
    with pytest.raises(ConfigError, match="larger than 1 MB"):
        read_settings(saved("#\n" * 600_000))


def test_names_are_grouped_into_sources_and_a_target():
    found = copies(["a", "+", "b", "+", "c", "d", "e", "f"])
    assert [(each.sources, each.target.name) for each in found] == [(["a", "b", "c"], "d"), (["e"], "f")]


@pytest.mark.parametrize("names", ["a", "a +", "a + b", "+ a", "a + + b", "a b c"])
def test_a_missing_name_is_refused(names):
    with pytest.raises(ConfigError, match="TARGET after each SOURCE"):
        copies(names.split())
