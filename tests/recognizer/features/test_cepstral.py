from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from recognizer import htk
from recognizer.audio import Audio
from recognizer.audio.utterance import Utterance
from recognizer.features.cepstral import BandCepstra, PredictionCepstra
from recognizer.htk.kinds import Kind
from tests.signals import noise, vowel

WORD = np.concatenate([vowel(), vowel(formants=(300, 2200, 3000))]) + noise(0.6, 16000, 0.003)


def whole(samples):
    return Utterance(Audio(samples, 16000), 0, len(samples) / 16000)


@pytest.mark.parametrize(
    ("front_end", "kind"), [(BandCepstra, "MFCC_D_A"), (PredictionCepstra, "LPCEPSTRA_D_A")]
)
def test_without_floor_or_normalisation_they_are_htks(front_end, kind):
    framing = htk.Settings(targetrate=1e5, windowsize=2.5e5, zmeansource=True, preemcoef=0.95)
    bands = {"numchans": 26, "usepower": True, "lofreq": 60, "hifreq": 7600}
    settings = replace(framing, targetkind=Kind.named(kind), numceps=16, lpcorder=20, **bands)
    ours = front_end(floor_db=200, normalisation="none", derivatives=2).extract(whole(WORD))
    assert_allclose(ours.vectors, htk.convert(htk.Waveform(32768 * WORD, 625), settings).vectors, atol=0.01)
    assert_allclose(ours.times[:2], [0.0125, 0.0225])


def test_a_pause_counts_in_no_mean_or_variance():
    front_end = BandCepstra(normalisation="mean and variance")
    statics = front_end.statics(whole(np.concatenate([WORD, noise(1, 16000, 1e-4)])))[:60]
    assert_allclose(statics.mean(axis=0), 0, atol=0.05)
    assert_allclose(statics.std(axis=0), 1, atol=0.05)


def test_a_warp_under_1_brings_a_higher_voice_to_the_takes():
    take, higher = whole(vowel(100)), whole(vowel(100, (805, 1380, 2990)))  # 15% higher

    def mismatch(warp):
        front_end = BandCepstra(normalisation="none", warp=warp)
        heard, stored = front_end.compared(front_end.extract(higher), [front_end.extract(take)], higher)
        return np.linalg.norm(heard.vectors - stored.vectors[:, 0])

    assert mismatch(1 / 1.15) < mismatch(1) / 3
