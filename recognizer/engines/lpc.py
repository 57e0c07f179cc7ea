"""The textbook recogniser: cepstra of a linear predictor."""

from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.cepstral import PredictionCepstra
from recognizer.matching import Warping

LPC = Engine(
    name="lpc",
    summary="Linear-prediction cepstra and their deltas",
    endpoints=AdaptiveRule(),
    streams=(Stream("cepstra", PredictionCepstra(deltas="butterfly"), Warping("cosine", "symmetric")),),
)
