"""The command line, with the judges that were fitted without one corpus.

    python -m scripts.fit.held_out arabic recognize VOCABULARY FILE...

Neither network is fitted on any corpus of words, so scoring that corpus through this shows what to expect
in a language that the engine has not met.
"""

import sys
from dataclasses import replace

from app.cli import main
from recognizer import ENGINES
from recognizer.judging.calibration import WEIGHTS, Calibrated
from scripts.fit.recordings import FOLDER

if __name__ == "__main__":
    weights, engine = str(FOLDER / f"without-{sys.argv.pop(1)}" / WEIGHTS), ENGINES["standard"]
    second = replace(engine.second_opinion, judge=Calibrated(weights, "second"))
    ENGINES["standard"] = replace(engine, judge=Calibrated(weights), second_opinion=second)
    sys.exit(main())
