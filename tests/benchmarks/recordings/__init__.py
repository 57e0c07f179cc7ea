"""Lays out the public recordings for the scorers, from local copies of their sources.

Each source's function reads a `source` folder and writes under `into`. How the copy behind docs/figures.md
was chosen is known only in part: a comment that begins "A guess" marks where this may choose otherwise.
"""
