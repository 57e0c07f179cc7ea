"""The command line, with the embedding head and the judge that were fitted without one corpus.

    python -m scripts.fit.held_out arabic recognize VOCABULARY FILE...

Scoring that corpus through it shows what to expect in a language that the engine has not met.
"""

import sys
from dataclasses import replace
from pathlib import Path

from app.cli import main
from recognizer import ENGINES
from recognizer.engines.engine import Engine
from recognizer.engines.standard import STANDARD
from recognizer.features.embedding import Embedding
from recognizer.judging.calibration import Calibrated
from recognizer.shipped.paths import RESOURCES

FITTED_CORPORA = ("arabic", "mandarin")
FOLDER = RESOURCES.parent / "build" / "fit"


def with_network(path: Path) -> Engine:
    embedding, *others = STANDARD.streams
    return replace(STANDARD, streams=(replace(embedding, front_end=Embedding(str(path))), *others))


if __name__ == "__main__":
    stem = FOLDER / f"without-{sys.argv.pop(1)}"
    ENGINES[STANDARD.name] = replace(
        with_network(stem.with_suffix(".onnx")), judge=Calibrated(f"{stem}.json")
    )
    sys.exit(main())
