"""The command line. Each command is a module with `add_parser(subparsers)` and `run(args) -> int`."""

import os
import sys
from collections.abc import Sequence

INTERRUPTED = 130  # as a shell reports SIGINT


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices are small: more threads would only spin, and keep a listening computer awake.
    # numpy reads these as it loads, which is why nothing else is imported above.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if arguments[:1] == ["control"]:  # a pedal cannot wait for the library to load
            from app.cli import control

            return control.main(arguments[1:])
        from app.cli.dispatch import run

        return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
