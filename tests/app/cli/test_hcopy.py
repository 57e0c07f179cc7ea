"""Recipes for HCopy, run through `wordwarp features`."""

import struct
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

from tests.app.cli.running import wordwarp

SAMPLES = np.random.default_rng(0).integers(-9000, 9000, 16000, np.int16)
FRAMING = "TARGETRATE=100000.0 WINDOWSIZE=250000.0 USEHAMMING=T PREEMCOEF=0.97"
# The settings of published recipes, and the frames, bytes a frame and kind that each gives for a second.
RECIPES = {
    "P2FA": (
        "SOURCEKIND=WAVEFORM SOURCEFORMAT=WAVE SOURCERATE=625.0 TARGETKIND=PLP_0_D_A_Z SAVECOMPRESSED=F"
        " SAVEWITHCRC=F ZMEANSOURCE=T NUMCHANS=20 LPCORDER=12 USEPOWER=T",
        (98, 156, 0o25413),
    ),
    "The HTK Book": (
        "TARGETKIND=MFCC_0 SAVECOMPRESSED=T SAVEWITHCRC=T NUMCHANS=26 CEPLIFTER=22 NUMCEPS=12 ENORMALISE=F",
        (102, 26, 0o32006),
    ),
    "VoxForge": (
        "SOURCEFORMAT=WAV TARGETKIND=MFCC_0_D SAVECOMPRESSED=T SAVEWITHCRC=T NUMCHANS=26 CEPLIFTER=22"
        " NUMCEPS=12",
        (102, 52, 0o32406),
    ),
    "Prosodylab": (
        "SOURCEKIND=WAVEFORM SOURCEFORMAT=WAVE TARGETKIND=MFCC_D_A_0 ENORMALIZE=T CEPLIFTER=22 NUMCHANS=20"
        " NUMCEPS=12",
        (98, 156, 0o31406),
    ),
    "Kaldi": (
        "SOURCEKIND=WAVEFORM SOURCEFORMAT=WAV SOURCERATE=625 BYTEORDER=VAX TARGETFORMAT=HTK"
        " TARGETKIND=PLP_D_A_0 LOFREQ=0 HIFREQ=8000 NUMCHANS=23 USEPOWER=T COMPRESSFACT=0.33 PREEMCOEF=0"
        " SAVEWITHCRC=F",
        (98, 156, 0o21413),
    ),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("HCONFIG", raising=False)
    soundfile.write("in.wav", SAMPLES, 16000)
    configure("TARGETKIND=MFCC_D SAVEWITHCRC=F")


def configure(settings):
    Path("config").write_text(f"{FRAMING} {settings}".replace(" ", "\n"))


def features(arguments):
    return wordwarp("features", *arguments.split())


def written(arguments, dtype):
    """The rows that a command line writes, given a target."""
    assert features(f"{arguments} out") == (0, "", "")
    data = Path("out").read_bytes()
    return np.frombuffer(data, dtype, offset=12).reshape(int.from_bytes(data[:4]), -1).squeeze()


@pytest.mark.parametrize("recipe", RECIPES)
def test_published_recipes(recipe):
    settings, (frames, frame_bytes, kind) = RECIPES[recipe]
    configure(settings)
    Path("script").write_text("in.wav out")
    ran = features("-A -D -V -T 1 -C config -S script")
    assert (ran.status, ran.out.splitlines()[-1]) == (0, "in.wav -> out")
    assert "Did you mean ENORMALISE?" in ran.err if recipe == "Prosodylab" else not ran.err
    assert struct.unpack(">iihH", Path("out").read_bytes()[:12]) == (frames, 100000, frame_bytes, kind)


def test_the_flags_that_print_need_no_files(monkeypatch):
    Path("config").write_text("HPARM: NUMCHANS = 26\nNUMCHANS = 20")
    monkeypatch.setattr(sys, "argv", ["path/to/wordwarp", "features", "-A", "-C", "my config"])
    ran = features("-A -V -D -C config")
    echo, version, _, *lines = ran.out.splitlines()
    assert (ran.status, echo) == (0, "wordwarp features -A -C 'my config'")
    assert version == wordwarp("--version").out.strip()
    assert [line.split() for line in lines] == [["HPARM", "NUMCHANS", "26"], ["#", "NUMCHANS", "20"]]
    assert features("-V") == (0, f"{version}\n", "")


def test_the_format_flags_overrule_the_configuration():
    Path("raw").write_bytes(SAMPLES.astype("<i2").tobytes())
    Path("config").write_text("SOURCEFORMAT = WAV\nTARGETFORMAT = HTK\nSOURCERATE = 625\nBYTEORDER = VAX")
    assert features("-C config -F NOHEAD -O NOHEAD -t 80 raw out") == (0, "", "")
    assert Path("out").read_bytes() == SAMPLES.astype(">i2").tobytes()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("-F WAV -O HTK in.wav", SAMPLES),
        ("-s 1E6 -e 2.5e6 in.wav", SAMPLES[1600:4000]),
        ("-e -1e6 in.wav", SAMPLES[:-1600]),
        ("-s 9e6 -e 5e7 in.wav + in.wav", np.tile(SAMPLES[14400:], 2)),
        ("in.wav[10,19] + alias=in.wav[0,1]", [*SAMPLES[10:20], *SAMPLES[:2]]),
    ],
)
def test_waveforms_are_cut_and_joined(arguments, expected):
    assert_array_equal(written(arguments, ">i2"), expected)


def test_frames_are_cut_and_joined_after_they_are_made():
    whole = written("-C config in.wav", ">f4")
    assert_array_equal(written("-C config -s 1e6 -e 3e6 in.wav + in.wav", ">f4"), [*whole[10:30]] * 2)


def test_unlike_sources_are_not_joined():
    soundfile.write("slow.wav", SAMPLES, 8000)
    assert features("in.wav + slow.wav out").refused("cannot be joined")


def test_no_part_of_a_source_replaces_it():
    assert features("-O HTK in.wav whole").status == 0
    assert features("in.wav + whole[0,9] whole").refused("its own source")


def test_hconfig_is_read_first(monkeypatch):
    Path("fewer").write_text("TARGETKIND = MFCC")
    monkeypatch.setenv("HCONFIG", "config")
    assert written("in.wav", ">f4").shape == (98, 24)
    assert written("-C fewer in.wav", ">f4").shape == (98, 12)
