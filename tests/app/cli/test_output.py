from dataclasses import replace

import pytest

from app.cli.output import result_fields
from recognizer import ENGINES, Recognizer, Vocabulary
from recognizer.audio import write_wav
from recognizer.recognition import Chain
from tests.app.cli.demo import SAMPLES
from tests.app.cli.running import wordwarp
from tests.app.near_miss import doubting, near_miss
from tests.demo_takes import enrol


@pytest.fixture
def lights_on(tmp_path):
    with Vocabulary.open(tmp_path / "words", create=True) as vocabulary:
        enrol(vocabulary, "lights on")
        yield vocabulary


def lies_within(fields, span):
    return span.start < fields["mismatch"]["start"] < fields["mismatch"]["end"] < span.end


def test_a_near_miss_says_where_in_the_input_it_differs(lights_on, tmp_path, monkeypatch, request):
    (audio, wrong), file = near_miss(lead_s=3.0), tmp_path / "miss.wav"
    write_wav(file, audio)
    (accepted,) = wordwarp("recognize", lights_on.path, SAMPLES["lights on"], "--json").lines
    assert (accepted["second_opinion"], "mismatch" in accepted) == (False, False)
    monkeypatch.setitem(ENGINES, "standard", doubting())
    (line,) = wordwarp("listen", lights_on.path, "--input", file, "--json").lines
    assert lies_within(line, wrong) and line["second_opinion"] is False
    request.getfixturevalue("second_opinion")
    (line,) = wordwarp("recognize", lights_on.path, file, "--json").lines
    assert lies_within(line, wrong) and line["second_opinion"] is True


def test_a_chains_part_has_its_mismatch_on_the_clock_of_its_own_bounds(lights_on):
    audio, wrong = near_miss()
    result = Recognizer(lights_on, doubting()).recognize(audio)
    later = replace(result, start=result.start + 60, end=result.end + 60)  # as the hearing loop moves it
    line = result_fields(Chain((result, later), result.utterance, (None, None), [], ()).summary)
    first, second = line["chain"]
    assert lies_within(first, wrong) and "mismatch" not in line
    assert [seconds - 60 for seconds in second["mismatch"].values()] == pytest.approx(
        list(first["mismatch"].values()), abs=0.002
    )
