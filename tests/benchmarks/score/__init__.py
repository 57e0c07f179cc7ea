"""Scores Wordwarp on the public recordings, through its command line alone.

The figures in docs/figures.md rest on the seeds here, and on the order in which numbers are drawn.
"""
