"""The textbook recogniser: mel cepstra and their deltas."""

from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.cepstral import BandCepstra
from recognizer.matching import Warping

MFCC = Engine(
    name="mfcc",
    summary="Mel-frequency cepstra and their deltas",
    endpoints=AdaptiveRule(),
    streams=(Stream("cepstra", BandCepstra(), Warping("cosine", "symmetric")),),
)
