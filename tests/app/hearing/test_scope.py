import numpy as np
import pytest

from app.hearing.marks import Mark
from app.hearing.scope import KEPT_S, Scope
from recognizer.audio import Audio
from recognizer.engines import ENGINES
from tests.signals import blocks

RULE = ENGINES["standard"].listening


def test_the_scope_gives_the_latest_samples_and_forgets_the_rest():
    scope, ramp = Scope(), Audio(np.arange(60_000, dtype=np.float32), 1000)
    for block in blocks(ramp, 30):
        scope.add(block)
        scope.annotate(RULE, np.array([[scope.clock, 1, 2, 3]]), np.array([[scope.clock, 4, 5]]), [])
    scope.annotate(
        RULE, np.array([[59.5, 9, 9, 9]]), np.array([[59.5, 9, 9]]), [Mark(1, 2), Mark(59.2, 59.4)]
    )
    frame = scope.latest(1.0)
    assert np.array_equal(frame.audio.samples, ramp.samples[-1000:])
    assert (frame.start, frame.end) == pytest.approx((59, 60))
    assert frame.speech == (Mark(59.2, 59.4),)
    assert (set(frame.trace[:, 1]), set(frame.levels[:, 1])) == ({1}, {4})
    lately = scope.latest(1.0, sound_since=59.9)
    assert np.array_equal(lately.audio.samples, ramp.samples[-100:])
    assert np.array_equal(lately.trace, frame.trace)
    assert scope.latest(100).audio.duration < KEPT_S + 0.1
    assert len(scope.latest(100).trace) < KEPT_S / 0.03 + 2
