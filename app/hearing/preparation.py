"""Readying takes for the second opinion ahead of need, a little at a time."""

import time
from contextlib import suppress

from recognizer.errors import WordwarpError
from recognizer.recognition import Recognizer

STEP_S = 0.02  # a take or two if they must be computed, and many if they are cached


def prepare_a_little(recognizer: Recognizer) -> bool:
    """False once nothing is left."""
    end = time.monotonic() + STEP_S
    with suppress(WordwarpError):  # nobody asked for this; a lasting fault is reported by the next answer
        while recognizer.prepare_second_opinion(takes=1):
            if time.monotonic() >= end:
                return True
    return False
