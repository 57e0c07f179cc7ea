"""A spelling pack, for whichever letters its user writes with."""

from __future__ import annotations

import unicodedata
from dataclasses import replace
from itertools import takewhile

from app.commands import Action, Kind, Step
from app.packs.pack import MOST_WORDS, Pack, PackError
from recognizer.text import word_name


def letters_of(pack: Pack) -> dict[str, str]:
    """Each letter that a word presses within a mode, and that word."""
    letters = {}
    for word, action in pack.actions.items():
        if action.only_in_mode and action.kinds == [Kind.KEYS]:
            (key,) = action.steps[0].arguments
            if len(key) == 1 and key.isalpha():
                letters[key] = word
    return letters


def with_letters(pack: Pack, text: str) -> Pack:
    """With these letters in place of its own. A new one is suggested as its own word.

    Each letter or mark of `text` is one. Spaces, commas and the like are passed over.
    """
    if not (own := letters_of(pack)):
        return pack
    written = (each for each in unicodedata.normalize("NFC", text) if unicodedata.category(each)[0] in "LM")
    letters = dict.fromkeys(map(_small, written))
    if not letters:
        raise PackError("Give at least one letter to spell with, as in “abc”.")
    others = {word: action for word, action in pack.actions.items() if word not in own.values()}
    if len(others) + len(letters) > MOST_WORDS:
        raise PackError(f"That is too many letters: there is room for {MOST_WORDS - len(others)}.")
    pattern = pack.actions[next(iter(own.values()))]
    actions = dict(takewhile(lambda entry: entry[0] in others, pack.actions.items()))
    for letter in letters:
        word = own.get(letter) or word_name(letter)
        if word in others or word in actions:
            raise PackError(f"“{word}” is already one of the pack's words: leave that letter out.")
        actions[word] = pack.actions[word] if letter in own else _writing(letter, pattern)
    return replace(pack, actions=actions | others)


def _small(letter: str) -> str:
    return letter.lower() if len(letter.lower()) == 1 else letter  # "İ" would become two


def _writing(letter: str, pattern: Action) -> Action:
    """One that has a capital is pressed, so that Shift applies. Others are typed, which needs no key."""
    has_capital = letter.islower() and len(letter.upper()) == 1
    return replace(pattern, steps=(Step(Kind.KEYS if has_capital else Kind.TYPE, (letter,)),))
