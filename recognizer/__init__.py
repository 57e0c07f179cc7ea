"""Wordwarp's library: recordings in, words and alignments out."""
