"""Packs: plain data that supplies actions, and suggests a word for each."""

from app.packs.adding import Choice, Standing, add, choices_from, standings
from app.packs.alphabets import letters_of, with_letters
from app.packs.exporting import write_pack
from app.packs.pack import SUFFIX, Pack, PackError
from app.packs.reading import read_pack, shipped_packs

__all__ = [
    "SUFFIX",
    "Choice",
    "Pack",
    "PackError",
    "Standing",
    "add",
    "choices_from",
    "letters_of",
    "read_pack",
    "shipped_packs",
    "standings",
    "with_letters",
    "write_pack",
]
