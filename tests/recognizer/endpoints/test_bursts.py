import numpy as np
import pytest

from recognizer.endpoints.bursts import BurstRule
from recognizer.endpoints.segmenter import split
from recognizer.engines import STANDARD
from tests.signals import detected, vowel
from tests.sounds import alone, click, hiss, pop, scene, whistle


def starts(audio):
    return [each.span.start for each in split(BurstRule(), audio, patience_s=0)]


def is_short(audio):
    return STANDARD.suited_to(STANDARD.utterance(audio).seconds) is STANDARD.short_sounds


@pytest.mark.parametrize("rate", [8000, 16000, 44100])
def test_quick_clicks_are_each_found(rate):
    audio = scene(2, {0.5: click(1, rate), 0.7: click(2, rate), 0.9: pop(3, rate)}, rate)
    assert starts(audio) == pytest.approx([0.5, 0.7, 0.9], abs=0.011)


def test_a_long_pops_tail_is_not_a_second_pop():
    assert [len(starts(alone(pop(seed, seconds=0.17)))) for seed in range(6)] == [1] * 6


def test_a_consonant_beside_its_vowel_is_no_burst():
    assert starts(scene(2, {0.5: click(), 0.58: vowel(), 1.0: click()})) == []


def test_blocks_change_neither_the_spans_nor_the_trace():
    samples = scene(1.5, {0.3: click(), 0.465: pop(), 1.45: click()}).samples
    (spans, trace), (again, retraced) = (detected(BurstRule(), samples, n) for n in ([10**6], [1, 0, 333]))
    assert (len(spans), spans) == (3, again)
    np.testing.assert_allclose(trace, retraced, rtol=1e-4)
    times, measure, threshold, _ = trace.T
    assert measure[np.abs(times - 0.305).argmin()] > threshold[0] > measure[np.abs(times - 1).argmin()]


def test_an_isolated_click_is_located_in_place_of_its_louder_neighbours():
    audio = scene(2, {0.5: click(1, level=0.8), 0.7: click(2, level=0.2), 0.88: click(3, level=0.8)})
    isolated = BurstRule().isolated(split(BurstRule(), audio, patience_s=0)[1])
    assert isolated.span.start == pytest.approx(0.7, abs=0.011)
    assert STANDARD.locate(isolated.audio).start == pytest.approx(isolated.start, abs=0.006)


@pytest.mark.parametrize(
    ("sounds", "short"),
    [
        ({0.5: click()}, True),
        ({0.5: pop(seconds=0.02)}, True),
        ({0.5: pop(seconds=0.09)}, True),
        ({0.5: hiss(seconds=0.06)}, True),
        ({0.5: pop(1), 0.7: pop(2), 0.9: pop(3)}, True),
        ({0.5: hiss(seconds=0.08)}, False),
        ({0.5: whistle()}, False),
        ({0.5: vowel(seconds=0.035), 0.72: 0.7 * vowel(seconds=0.06)}, False),
        ({0.4: hiss(level=0.004, seconds=0.4), 0.55: vowel(seconds=0.05)}, False),
        ({0.2: click(level=0.8), 0.8: 0.05 * vowel()}, False),
    ],
    ids=[
        *("click", "tiny pop", "pop", "puff", "three pops", "hiss", "whistle"),
        *("two clipped syllables", "a clipped vowel between consonants", "a soft word after a loud click"),
    ],
)
def test_a_recording_is_a_short_sound_only_if_it_holds_no_word(sounds, short):
    assert is_short(scene(1.6, sounds)) == short
