"""The command line, with the judge that was fitted without one corpus.

    python -m scripts.fit.held_out arabic recognize VOCABULARY FILE...

The network has heard none of the corpora of words, so scoring that corpus through this shows what to expect
in a language that the engine has not met.
"""

import sys
from dataclasses import replace

from app.cli import main
from recognizer import ENGINES
from recognizer.judging.calibration import WEIGHTS, Calibrated
from scripts.fit.recordings import FOLDER

if __name__ == "__main__":
    judge = Calibrated(str(FOLDER / f"without-{sys.argv.pop(1)}" / WEIGHTS))
    ENGINES["standard"] = replace(ENGINES["standard"], judge=judge)
    sys.exit(main())
