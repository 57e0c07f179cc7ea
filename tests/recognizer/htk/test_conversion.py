import struct
import sys
import tracemalloc
from dataclasses import fields

import numpy as np
import pytest
import scipy.fft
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
    config = htk.read_configuration(corpus("htk", f"{name}.conf")).settings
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


def test_plp_against_opensmile():
    """The values are those of openSMILE's cPlp with htkcompatible = 1, from its Python package 2.6."""
    n = np.arange(400)
    waveform = htk.Waveform(np.float32(n * n * 7 % 4001 + n % 80 * 50 - 4000), 625)
    theirs = [-2.2398, -0.6734, -1.0279, -0.9069, -0.7961, -0.7857, -0.5781]
    theirs += [-0.2323, -0.3732, -0.2979, 0.1125, 0.4595, 6.2465]
    assert_allclose(coded("PLP_0", waveform, usepower=True).vectors[0], theirs, atol=1e-4)


def test_plp_with_warping_compression_and_scale_against_scipy():
    warp = {"warpfreq": 1.1, "warplcutoff": 300, "warpucutoff": 7000, "numchans": 14}
    cut = np.array([300, 7000]) * 2 / (1 + 1 / 1.1)
    centres = 700 * ((1 + 8000 / 700) ** (np.arange(1, 15) / 15) - 1)
    squares = np.interp(centres, [0, *cut, 8000], [0, *cut / 1.1, 8000]) ** 2
    weights = (squares / (squares + 1.6e5)) ** 2 * (squares + 1.44e6) / (squares + 9.61e6)
    loudness = np.pad(np.sqrt(coded("MELSPEC", **warp).vectors[10] * weights), 1, "edge")
    correlation = scipy.fft.dct(loudness, 1) / 30
    predictor = scipy.linalg.solve_toeplitz(correlation[:8], correlation[1:9])
    cepstra = -2 * np.fft.irfft(np.log(np.abs(np.fft.rfft([1, *-predictor], 4096))))[1:7]
    expected = [*cepstra, np.log(correlation[0] - predictor @ correlation[1:9])]
    ours = coded("PLP_0", compressfact=0.5, lpcorder=8, numceps=6, ceplifter=0, cepscale=10, **warp)
    assert_allclose(ours.vectors[10] / 10, expected, atol=1e-5)


def test_plp_of_digital_silence_is_finite():
    assert np.isfinite(coded("PLP_0_E_D", htk.Waveform(np.zeros(800), 625)).vectors).all()


@pytest.mark.parametrize("base", ["FBANK", "MELSPEC"])
def test_bands_take_the_cepstras_c0(base):
    c0 = np.sqrt(2 / 20) * coded("FBANK").vectors.sum(axis=1)
    assert_allclose(coded(f"{base}_0").vectors, np.column_stack([coded(base).vectors, c0]), rtol=1e-5)


def test_third_differences_have_their_own_window():
    *_, accelerations, thirds = np.hsplit(coded("PLP_D_A_T", thirdwindow=1).vectors, 4)
    assert_allclose(thirds[1:-1], (accelerations[2:] - accelerations[:-2]) / 2, atol=1e-6)


def test_a_users_own_values_get_deltas(read):
    ramps = np.outer(np.arange(5), np.arange(300))
    source = read(struct.pack(">iihH", 5, 100000, 1200, 9) + ramps.astype(">f4").tobytes())
    assert_allclose(coded("USER_D", source).vectors[2], [*ramps[2], *range(300)])


def test_old_names_of_kinds():
    assert Kind.named("LPDELCEP_E") == Kind.named("LPCEPSTRA_E_D")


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
        ("FBANK", "FBANK_0"),
        ("PLP_0_E", "PLP_0_D_A_T_Z"),
        ("MFCC_D_A_T", "MFCC_D"),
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
        ("MELSPEC", "PLP", {}, "different analyses"),
        ("PLP", "WAVEFORM", {}, "different analyses"),
        (None, "USER", {}, "other programs"),
        (None, "PLP", {"numchans": 5}, "lower LPCORDER"),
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


def test_compressed_reflections_are_irefc(read):
    parameters = htk.Parameters(Kind("LPREFC"), np.float32([[1, -0.25]]), 1e5)
    data = htk.encode(parameters, htk.Settings(savecompressed=True, savewithcrc=False))
    assert data == struct.pack(">iihHhh", 1, 100000, 4, 5, 32767, -8192)
    assert read(data).kind == Kind("LPREFC")
    assert_allclose(read(data).vectors, parameters.vectors, atol=2e-5)


def test_a_waveform_is_written_as_libsndfile_writes_it(tmp_path):
    soundfile.write(tmp_path / "theirs", SAMPLES, 16000, "PCM_16", format="HTK")
    config = configured("WAVEFORM", savecompressed=True)
    assert htk.encode(htk.convert(WAVEFORM, config), config) == (tmp_path / "theirs").read_bytes()
    loud = htk.Waveform(np.float32([1.6, 4e4, -4e4]), 625)
    assert htk.encode(loud, htk.Settings(targetformat="NOHEAD")) == struct.pack(">hhh", 2, 32767, -32768)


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


@pytest.mark.parametrize(
    ("header", "dtype", "values"),
    [
        (struct.pack("<hhhhi", 6, 1, 1, 250, 4800), "<i2", {"sourceformat": "TIMIT"}),
        (struct.pack(">hhhhi", 6, 1, 1, 250, 4800), ">i2", {"sourceformat": "TIMIT", "byteorder": "NONVAX"}),
        (struct.pack(">hhhhii", 8, 1, 1, 250, 4800, 0), ">i2", {"sourceformat": "OGI"}),
        (b"odd", "<i2", {"sourceformat": "ALIEN", "headersize": 3, "sourcerate": 625, "byteorder": "VAX"}),
        (b"", ">i2", {"sourceformat": "SCRIBE", "sourcerate": 625, "byteorder": "SUN"}),
    ],
    ids=["timit", "swapped", "ogi", "alien", "scribe"],
)
def test_headers_that_do_not_say_what_they_are(read, header, dtype, values):
    waveform = read(header + SAMPLES.astype(dtype).tobytes(), **values)
    assert (waveform.period, waveform.doubt) == (625, None)
    assert_array_equal(waveform.samples, SAMPLES)


@pytest.mark.parametrize(("side", "expected"), [("LEFT", SAMPLES), ("RIGHT", SAMPLES // 100)])
def test_stereomode_chooses_the_channel_even_if_nist_is_called_timit(read, tmp_path, side, expected):
    soundfile.write(tmp_path / "sound", np.column_stack([SAMPLES, SAMPLES // 100]), 16000, format="NIST")
    waveform = read((tmp_path / "sound").read_bytes(), stereomode=side, sourceformat="TIMIT")
    assert_array_equal(waveform.samples, expected)


def test_unreadable_sources_say_why(read):
    whole = htk.encode(coded("MFCC"), htk.Settings())
    for data, values, message in [
        (whole[:-9], {}, "whole HTK file"),
        (whole[:99] + bytes([whole[99] ^ 1]) + whole[100:], {}, "damaged"),
        (struct.pack(">iihH", 2**31 - 1, 625, 2**15 - 2, 6), {}, "whole HTK file"),
        (struct.pack(">iihHf", 1, 625, 4, 10, 0), {}, "DISCRETE is not supported"),
        (SAMPLES.tobytes(), {"sourceformat": "ALIEN", "sourcerate": 625}, "needs HEADERSIZE"),
        (struct.pack(">iihH", 1, 625, 1200, 7) + bytes(1200), {}, "the limit is 258"),
        (b"", {"sourceformat": "NOHEAD", "sourcerate": 625}, "no samples"),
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
        chosen = htk.read_configuration(config).settings
        result = htk.convert(htk.read_source(source, chosen), chosen)
        assert isinstance(result, htk.Waveform) or np.isfinite(result.vectors).all()
        assert htk.encode(result, chosen)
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
KINDS += ["PLP_0_D_A_T", "FBANK_0", "IREFC", "WAVEFORM"]
NUMBERS = ["0", "-1", "1", "2", "0.5", "1e-300", "1e999", "100", "256", "625", "8000", "1e6", "1e7"]
VALUES = {
    bool: ["T", "F"],
    str: ["NOHEAD", "HTK", "VAX", "TIMIT", "ALIEN"],
    Kind: KINDS,
    int: NUMBERS,
    float: NUMBERS,
}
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
