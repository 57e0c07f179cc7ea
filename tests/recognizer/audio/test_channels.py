import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.audio import ChannelPicker

VOICE = (0.3 * np.sin(np.arange(8000) / 5)).astype(np.float32)
HISS = np.random.default_rng(0).normal(0, 1e-4, 8000).astype(np.float32)


@pytest.mark.parametrize(
    "channels",
    [
        (VOICE,),
        (VOICE, VOICE),
        (HISS, VOICE),
        (VOICE, -VOICE),
        (HISS + 0.9, VOICE),
        (HISS, HISS, VOICE, HISS),
    ],
)
@given(size=st.integers(16, 8000))
def test_the_voice_comes_through_in_blocks_of_any_size(channels, size):
    picker, sound = ChannelPicker(), np.column_stack(channels)
    mono = np.concatenate([picker.mono(sound[start : start + size]) for start in range(0, 8000, size)])
    np.testing.assert_array_equal(mono, VOICE)


def test_it_moves_to_a_channel_in_the_block_where_that_comes_alive():
    picker = ChannelPicker()
    picker.mono(np.c_[HISS, 0 * HISS])
    np.testing.assert_array_equal(picker.mono(np.c_[HISS, VOICE]), VOICE)


def test_channels_of_about_one_level_do_not_take_turns():
    picker = ChannelPicker()
    for gain in (1.2, 0.8, 1.3):
        np.testing.assert_array_equal(picker.mono(np.c_[VOICE, -gain * VOICE]), VOICE)
