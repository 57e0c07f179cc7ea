"""The default engine."""

from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.masked_cepstra import MaskedCepstra
from recognizer.features.oscillations import Oscillations
from recognizer.matching import Warping

STANDARD = Engine(
    "standard",
    "Oscillations, cepstra and a speech embedding, fused; rejects what is not a command",
    AdaptiveRule(),
    (
        Stream("cepstra", MaskedCepstra(), Warping()),
        Stream("oscillations", Oscillations(), Warping("l1"), 0.15),
    ),
)
