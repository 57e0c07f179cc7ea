"""The JANUS preprocessing pipeline (Suhm, 1992), matched by time warping."""

from recognizer.endpoints.peak_to_peak import PeakToPeakRule
from recognizer.engines.engine import Engine, Stream
from recognizer.features.janus import JanusBands
from recognizer.matching import Warping

JANUS = Engine(
    name="janus",
    summary="Sixteen normalised bands of the Hartley spectrum, with peak-to-peak endpoints",
    endpoints=PeakToPeakRule(),
    streams=(Stream("bands", JanusBands(), Warping("euclidean", "symmetric")),),
)
