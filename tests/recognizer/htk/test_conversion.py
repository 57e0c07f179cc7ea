import struct
import sys
import tracemalloc
from dataclasses import fields

import numpy as np
import pytest
import scipy.linalg
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from recognizer import htk
from recognizer.errors import WordwarpError
from recognizer.htk.kinds import Kind
from tests.corpora import corpus
from tests.signals import noise, vowel

SAMPLES = np.rint(32768 * (vowel() * np.hanning(4800) + noise(0.3, 16000, 0.002))).astype(np.int16)
WAVEFORM = htk.Waveform(SAMPLES.astype(np.float32), 625)
FRAME = SAMPLES[1600:2000].astype(float)  # frame 10


def configured(kind, **values):
    return htk.Settings(targetkind=Kind.named(kind), **{"targetrate": 1e5, "windowsize": 2.5e5} | values)


def coded(kind, source=WAVEFORM, **values):
    return htk.convert(source, configured(kind, **values))


def shaped(frame):
    return np.append(0.03 * frame[0], frame[1:] - 0.97 * frame[:-1]) * np.hamming(400)


@pytest.fixture
def read(tmp_path):
    def read(data, **values):
        (tmp_path / "source").write_bytes(data)
        return htk.read_source(tmp_path / "source", htk.Settings(**values))

    return read


@pytest.mark.parametrize("name", [*(f"fbank{n}" for n in range(1, 5)), *(f"mfcc{n}" for n in range(1, 7))])
def test_against_hcopys_own_output(name):
    config = htk.read_settings(corpus("htk", f"{name}.conf"))
    ours = htk.encode(htk.convert(htk.read_source(corpus("htk", "test.wav"), config), config), config)
    theirs = corpus("htk", f"{name}.htk").read_bytes()
    assert ours[:12] == theirs[:12]
    assert_allclose(np.frombuffer(ours[12:], ">f4"), np.frombuffer(theirs[12:], ">f4"), atol=1e-3)


def test_lpc_against_scipy():
    frame = shaped(FRAME)
    correlation = np.correlate(frame, frame, "full")[399:]
    vectors = coded("LPC").vectors
    assert vectors.shape == ((4800 - 400) // 160 + 1, 12)
    assert_allclose(vectors[10], -scipy.linalg.solve_toeplitz(correlation[:12], correlation[1:13]), atol=1e-4)


@pytest.mark.parametrize(("double", "size"), [(False, 512), (True, 1024)])
def test_melspec_against_a_plain_loop(double, size):
    magnitudes, sums = np.abs(np.fft.fft(shaped(FRAME), size)), np.zeros(22)
    for index in range(1, size // 2):
        band, share = divmod(21 * np.log(1 + index * 16000 / size / 700) / np.log(1 + 8000 / 700), 1)
        sums[int(band) : int(band) + 2] += magnitudes[index] * np.array([1 - share, share])
    assert_allclose(coded("MELSPEC", doublefft=double).vectors[10], sums[1:-1], rtol=1e-5)


def test_energy_is_raw_or_windowed_and_follows_zmeansource():
    offset = htk.Waveform(WAVEFORM.samples + 1000, 625)
    for frame, values in [
        (FRAME + 1000, {}),
        (FRAME - FRAME.mean(), {"zmeansource": True}),
        (shaped(FRAME + 1000), {"rawenergy": False}),
    ]:
        energy = coded("LPC_E", offset, enormalise=False, **values).vectors[10, -1]
        assert energy == pytest.approx(np.log(frame @ frame))


def test_energy_normalisation_by_hand():
    steps = htk.Waveform(np.repeat(np.float32([1000, 100, 1, 0]), 400), 625)
    energy = coded("MFCC_E", steps, targetrate=2.5e5).vectors[:, -1]
    assert_allclose(energy, 1 - 0.1 * np.log([1, 100, 1e5, 1e5]), rtol=1e-6)
    energy = coded("MFCC_E", steps, targetrate=2.5e5, escale=1, silfloor=10).vectors[:, -1]
    assert_allclose(energy, 1 - np.log([1, 10, 10, 10]), rtol=1e-6)


def test_z_centres_the_cepstra_and_c0_but_not_the_energy():
    plain = coded("MFCC_0_E").vectors
    assert_allclose(coded("MFCC_0_E_Z").vectors, plain - [*plain.mean(axis=0)[:13], 0], atol=1e-4)


def test_delta_windows_simple_differences_and_scale():
    vectors = coded("MFCC_D_A", simplediffs=True, deltawindow=3, accwindow=1, cepscale=10).vectors
    statics, deltas, accelerations = np.hsplit(vectors, 3)
    assert_allclose(statics, 10 * coded("MFCC").vectors, rtol=1e-5)
    assert_allclose(deltas[3:-3], (statics[6:] - statics[:-6]) / 6, atol=1e-4)
    assert_allclose(accelerations[1:-1], (deltas[2:] - deltas[:-2]) / 2, atol=1e-4)


def test_dither_is_uniform_and_repeats_only_if_positive():
    def energy(amount):
        silence = htk.Waveform(np.zeros(4800), 625)
        return coded("FBANK_E", silence, adddither=amount, enormalise=False).vectors[:, -1]

    assert np.exp(energy(3)).mean() == pytest.approx(400 * 3**2 / 3, rel=0.05)
    assert_array_equal(energy(3), energy(3))
    assert (energy(-3) != energy(-3)).any()


@pytest.mark.parametrize(
    ("source", "target"),
    [
        *(
            (a + "_E_D", b + "_E_D_A")
            for a in ("LPC", "LPREFC", "LPCEPSTRA")
            for b in ("LPC", "LPREFC", "LPCEPSTRA")
        ),
        ("MELSPEC_E", "FBANK"),
        ("FBANK", "MELSPEC"),
        ("FBANK_D", "MFCC_0_D_Z"),
        ("MFCC_0_E_D_A", "MFCC_E_D"),
    ],
)
def test_converting_equals_coding_directly(source, target):
    converted = coded(target, coded(source))
    assert converted.kind == Kind.named(target)
    assert_allclose(converted.vectors, coded(target).vectors, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize(
    ("source", "target", "values", "message"),
    [
        ("LPC", "MFCC", {}, "different analyses"),
        ("MFCC", "FBANK", {}, "part of the bands"),
        ("MFCC", "MFCC_E", {}, "no energy"),
        ("MFCC", "MFCC_0", {}, "no c0"),
        ("LPCEPSTRA_Z", "LPC", {}, "mean is gone"),
        ("LPCEPSTRA", "LPC", {"ceplifter": 2}, "CEPLIFTER"),
        ("LPC", "LPC", {"targetrate": 5e4}, "remove TARGETRATE"),
        (None, "ANON", {}, "TARGETKIND is not set"),
        (None, "MFCC", {"sourcekind": Kind("LPC")}, "SOURCEKIND is LPC"),
        (None, "MFCC", {"targetrate": 0}, "TARGETRATE is not set"),
        (None, "MFCC", {"windowsize": 25}, "250000 is 25 ms"),
        (None, "MFCC", {"windowsize": 5e6}, "do not fill one window"),
        (None, "MFCC", {"hifreq": 9000}, "at most 8000 Hz"),
        (None, "MFCC", {"warpfreq": 1.1}, "needs WARPLCUTOFF"),
        (None, "MFCC", {"numchans": 8}, "lower NUMCEPS"),
    ],
)
def test_what_cannot_be_done_says_why(source, target, values, message):
    with pytest.raises(WordwarpError, match=message):
        coded(target, coded(source) if source else WAVEFORM, **values)


def test_the_bytes_of_a_file_with_its_checksum():
    parameters = htk.Parameters(Kind("FBANK"), np.float32([[1, -2]]), 1e5)
    checksum = 0
    for word in 0x3F80, 0, 0xC000, 0:
        checksum = (checksum * 65536 + word) % 36897
    assert htk.encode(parameters, htk.Settings()) == struct.pack(
        ">iihHffH", 1, 100000, 8, 0o10007, 1, -2, checksum
    )


def test_the_bytes_of_a_compressed_file():
    parameters = htk.Parameters(Kind("FBANK"), np.float32([[1], [3], [2]]), 1e5)
    expected = struct.pack(">iihHffhhh", 3 + 4, 100000, 2, 0o2007, 32767, 65534, -32767, 32767, 0)
    assert htk.encode(parameters, htk.Settings(savecompressed=True, savewithcrc=False)) == expected


@pytest.mark.parametrize("natural", [False, True])
@pytest.mark.parametrize("compressed", [False, True])
def test_files_read_back(read, natural, compressed):
    written = coded("MFCC_0_D")
    data = htk.encode(written, htk.Settings(naturalwriteorder=natural, savecompressed=compressed))
    assert int.from_bytes(data[4:8], sys.byteorder if natural else "big") == 100000
    back = read(data, naturalreadorder=natural)
    assert (back.kind, back.period) == (written.kind, written.period)
    assert_allclose(back.vectors, written.vectors, atol=1e-3 * compressed)


@pytest.mark.parametrize(
    ("container", "endian"), [("WAV", "FILE"), ("NIST", "BIG"), ("NIST", "LITTLE"), ("HTK", "FILE")]
)
def test_sources_with_a_header(read, tmp_path, container, endian):
    soundfile.write(tmp_path / "sound", SAMPLES, 16000, "PCM_16", endian, container)
    waveform = read((tmp_path / "sound").read_bytes())
    assert (waveform.period, waveform.doubt) == (625, None)
    assert_array_equal(waveform.samples, SAMPLES)
    overruled = read((tmp_path / "sound").read_bytes(), sourcerate=1250)
    assert overruled.period == 1250
    assert "16000 Hz, but SOURCERATE makes it 8000 Hz" in overruled.doubt


@pytest.mark.parametrize(("order", "dtype"), [("VAX", "<i2"), ("NONVAX", ">i2"), ("", "=i2")])
def test_headerless_sources(read, order, dtype):
    waveform = read(SAMPLES.astype(dtype).tobytes(), sourceformat="NOHEAD", sourcerate=625, byteorder=order)
    assert_array_equal(waveform.samples, SAMPLES)
    assert bool(waveform.doubt) == (not order)


def test_unreadable_sources_say_why(read):
    whole = htk.encode(coded("MFCC"), htk.Settings())
    for data, values, message in [
        (whole[:-9], {}, "whole HTK file"),
        (whole[:99] + bytes([whole[99] ^ 1]) + whole[100:], {}, "damaged"),
        (struct.pack(">iihH", 2**31 - 1, 625, 2**15 - 2, 6), {}, "whole HTK file"),
        (struct.pack(">iihHf", 1, 625, 4, 11, 0), {}, "PLP is not supported"),
        (SAMPLES.tobytes(), {}, "SOURCEFORMAT = NOHEAD"),
        (SAMPLES.tobytes(), {"sourceformat": "NOHEAD"}, "needs SOURCERATE"),
    ]:
        with pytest.raises(WordwarpError, match=message):
            read(data, **values)


@pytest.mark.skipif(sys.byteorder == "big", reason="both orders are the same here")
def test_the_wrong_byte_order_is_named(read):
    with pytest.raises(WordwarpError, match="set NATURALREADORDER = T"):
        read(htk.encode(coded("MFCC"), htk.Settings(naturalwriteorder=True)))


def assert_result_or_clear_error(config, source):
    tracemalloc.start()
    try:
        chosen = htk.read_settings(config)
        result = htk.convert(htk.read_source(source, chosen), chosen)
        assert np.isfinite(result.vectors).all()
        assert len(htk.encode(result, chosen)) > 12
    except WordwarpError as error:
        assert str(error).endswith((".", "?"))
    finally:
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert peak < 200e6


def mutated(data, edits):
    data = bytearray(data)
    for position, removed, added in edits:
        data[position : position + removed] = added
    return data


KINDS = ["LPC_E", "LPREFC_D", "LPCEPSTRA_Z", "MELSPEC", "FBANK_E_D_A", "MFCC_0_D", "ANON_D"]
NUMBERS = ["0", "-1", "1", "2", "0.5", "1e-300", "1e999", "100", "256", "625", "8000", "1e6", "1e7"]
VALUES = {bool: ["T", "F"], str: ["NOHEAD", "HTK", "VAX"], Kind: KINDS, int: NUMBERS, float: NUMBERS}
LINES = [f"{each.name} = {value}" for each in fields(htk.Settings) for value in VALUES[type(each.default)]]
HTK_WAVEFORM = struct.pack(">iihH", len(SAMPLES), 625, 2, 0) + SAMPLES.astype(">i2").tobytes()


@pytest.mark.filterwarnings("error")
@settings(max_examples=300)
@given(
    st.sampled_from(KINDS),
    st.lists(st.sampled_from(LINES), max_size=4),
    st.lists(st.tuples(st.integers(0, 90), st.integers(0, 3), st.binary(max_size=3)), max_size=1),
)
def test_mutated_configurations(tmp_path, kind, lines, edits):
    text = "\n".join([f"TARGETKIND = {kind}", "TARGETRATE = 100000", *lines])
    (tmp_path / "config").write_bytes(mutated(text.encode(), edits))
    (tmp_path / "source").write_bytes(HTK_WAVEFORM)
    assert_result_or_clear_error(tmp_path / "config", tmp_path / "source")


@pytest.mark.filterwarnings("error")
@settings(max_examples=300)
@given(
    st.sampled_from(["WAVEFORM", "LPC_E", "LPCEPSTRA_C", "FBANK_E_D_K", "MFCC_0_D"]),
    st.sampled_from(KINDS),
    st.lists(
        st.tuples(st.integers(0, 40), st.just(1), st.binary(min_size=1, max_size=1)), min_size=1, max_size=3
    ),
)
def test_mutated_files(tmp_path, source, target, edits):
    data = (
        HTK_WAVEFORM
        if source == "WAVEFORM"
        else htk.encode(coded(source), configured(source, savewithcrc=False))
    )
    (tmp_path / "config").write_text(f"TARGETKIND = {target}\nTARGETRATE = 100000\nSAVECOMPRESSED = T")
    (tmp_path / "source").write_bytes(mutated(data, edits))
    assert_result_or_clear_error(tmp_path / "config", tmp_path / "source")
