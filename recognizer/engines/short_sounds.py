"""The standard engine's way with clicks and pops."""

from recognizer.endpoints.bursts import BurstRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.fine_bands import FineBands
from recognizer.judging.likeness import Likeness
from recognizer.matching import Warping

SHORT_SOUNDS = Engine(
    name="short sounds",
    summary="The spectrum of a click or a pop, every 4 ms",
    endpoints=BurstRule(),
    streams=(Stream("fine bands", FineBands(), Warping("euclidean", penalty=1.0)),),
    judge=Likeness(),
    pooling=(0.6, 0.4),
)
