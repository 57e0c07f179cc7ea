"""The command line, with one of the default engine's streams left out.

    python -m tests.benchmarks.without_stream cepstra recognize VOCABULARY FILE...

Only `nearest` is comparable then, as the calibrated judge needs all three.
"""

import sys
from dataclasses import replace

from app.cli import main
from recognizer import ENGINES
from recognizer.judging.decision import Margin

if __name__ == "__main__":
    left_out, standard = sys.argv.pop(1), ENGINES["standard"]
    streams = tuple(stream for stream in standard.streams if stream.name != left_out)
    shortlist = (
        standard.shortlist if streams[0] is standard.streams[0] else replace(standard.shortlist, words=None)
    )
    ENGINES["standard"] = replace(
        standard,
        streams=streams,
        judge=Margin(),
        shortlist=shortlist,
        breaths=None,
        tone=None,
        second_opinion=None,
    )
    sys.exit(main())
