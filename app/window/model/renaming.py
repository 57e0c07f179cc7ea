"""Giving a word another name. An approval names its word, so it has to be given again."""

from __future__ import annotations

from contextlib import suppress

from app.commands import Action, ActionError, approve, is_approved
from recognizer.text import word_name
from recognizer.vocabulary import Vocabulary, Word


def rename(vocabulary: Vocabulary, name: str, new: str) -> Word:
    """Its action stays, approved if it was."""
    vocabulary.rename_word(name, new)
    word = next(word for word in vocabulary.words() if word.name == word_name(new))
    with suppress(ActionError):
        if is_approved(vocabulary, name, action := Action.from_json(word.action)):
            approve(vocabulary, word.name, action)
    return word


def start_afresh(vocabulary: Vocabulary, name: str, new: str) -> str:
    """Rename a word and delete its takes, in one undo step. Gives the name as it is stored."""
    with vocabulary.edit(f"Replace “{name}”"):
        word = rename(vocabulary, name, new)
        for take_id in word.take_ids:
            vocabulary.remove_take(take_id)
    return word.name
