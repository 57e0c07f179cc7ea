import numpy as np
import pytest

from recognizer.audio.resampling import Resampler


def tones(rate, *hertz):
    times = np.arange(rate // 2) / rate
    return (np.hanning(len(times)) * sum(np.sin(2 * np.pi * each * times) for each in hertz)).astype(
        np.float32
    )


def resampled(samples, rate, block):
    resampler = Resampler(rate, 16000)
    parts = [resampler.push(samples[first : first + block]) for first in range(0, len(samples), block)]
    return np.concatenate(parts), resampler.push(samples[:0], last=True)


@pytest.mark.parametrize("rate", [22050, 32000, 44100, 48000, 96000, 44102])
def test_tones_in_range_come_through_and_those_above_do_not(rate):
    found = np.concatenate(resampled(tones(rate, 200, 3000, 7000, 8300), rate, 333))
    np.testing.assert_allclose(found, tones(16000, 200, 3000, 7000), atol=1e-3)


@pytest.mark.parametrize("rate", [44100, 48000])
def test_a_microphones_rate_is_held_up_by_five_milliseconds_whatever_the_blocks(rate):
    noise = np.random.default_rng(0).normal(size=rate // 2).astype(np.float32)
    (small, rest), (whole, _) = (resampled(noise, rate, block) for block in (97, len(noise)))
    np.testing.assert_array_equal(small, whole)
    assert len(rest) <= 80
