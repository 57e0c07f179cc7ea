"""Whole-word recognition by full oscillations (Karabalaeva, 2009), as published."""

from recognizer.endpoints.variation import VariationRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.oscillations import ClassicOscillations
from recognizer.judging.decision import Margin
from recognizer.matching import Warping

CLASSIC = Engine(
    name="classic",
    summary="Full oscillations of the 8-bit signal, as published; rejects nothing",
    endpoints=VariationRule(),
    streams=(Stream("oscillations", ClassicOscillations(), Warping("l1", "plain", normalised=False)),),
    judge=Margin(rejects=False),
)
