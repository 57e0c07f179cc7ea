"""Seeing from outside how far the preparation for the second opinion has come."""

import sqlite3
from contextlib import closing

from recognizer.engines import engine_named


def prepared_takes(path):
    """How many takes have its features in the vocabulary's cache."""
    marker = f'"{engine_named("standard").second_opinion.stream.name}/vectors"'.encode()
    with closing(sqlite3.connect(path)) as database:
        return database.execute("SELECT count(*) FROM cache WHERE instr(data, ?)", (marker,)).fetchone()[0]
