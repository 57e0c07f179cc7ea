"""Advice on takes, and scores for a vocabulary."""
