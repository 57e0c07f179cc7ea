"""A pack's words into a vocabulary, which loses nothing by it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from app.commands import Action, approve
from app.packs.pack import Pack
from recognizer.vocabulary import Vocabulary, Word


@dataclass(frozen=True)
class Choice:
    """The word that the user will say for one of a pack's actions."""

    suggested: str
    action: Action
    shipped: bool
    word: str
    wanted: bool = True


class Standing(StrEnum):
    """What adding does with a choice."""

    NEW = "new"
    ADOPTED = "adopted"  # the vocabulary has the word, with no action: it keeps its takes and gets this one
    PRESENT = "present"  # with this very action
    TAKEN = "taken"  # with another action, or as the wake word: it stays as it is
    REPEATED = "repeated"  # an earlier choice has the name, for another action
    UNWANTED = "unwanted"

    @property
    def is_added(self) -> bool:
        return self in (Standing.NEW, Standing.ADOPTED, Standing.PRESENT)

    @property
    def is_clash(self) -> bool:
        return self in (Standing.TAKEN, Standing.REPEATED)


def choices_from(
    packs: Sequence[Pack], words: Mapping[str, Word], others: Iterable[Pack] = ()
) -> list[Choice]:
    """Each suggestion once. A word that already does the same stands in, so that earlier renaming holds.

    One that `others` suggest does not: "title page" is no name for the start of a line.
    """
    offered: dict[tuple[str, Action], bool] = {}
    for pack in packs:
        for entry in pack.actions.items():
            offered[entry] = offered.get(entry, False) or pack.shipped
    suggestions = {suggested for pack in (*packs, *others) for suggested in pack.actions}
    spare = [word for word in words.values() if word.action and word.name not in suggestions]
    choices = []
    for (suggested, action), shipped in offered.items():
        name, stored = suggested, action.to_json()
        is_there = suggested in words and words[suggested].action == stored
        if not is_there and (same := next((word for word in spare if word.action == stored), None)):
            spare.remove(same)
            name = same.name
        choices.append(Choice(suggested, action, shipped, name))
    return choices


def standings(choices: Sequence[Choice], words: Mapping[str, Word], wake_word: str | None) -> list[Standing]:
    given: dict[str, Action] = {}
    found = []
    for choice in choices:
        standing = _standing(choice, words.get(choice.word), wake_word)
        if standing.is_added and given.setdefault(choice.word, choice.action) != choice.action:
            standing = Standing.REPEATED
        found.append(standing)
    return found


def add(vocabulary: Vocabulary, choices: Sequence[Choice]) -> list[Standing]:
    """In one undo step. Only a shipped pack's actions are approved by it."""
    with vocabulary.edit("Add words from a pack"):
        words = {word.name: word for word in vocabulary.words()}
        found = standings(choices, words, vocabulary.wake_word)
        for choice, standing in zip(choices, found, strict=True):
            if standing is Standing.NEW and choice.word not in words:
                words[choice.word] = vocabulary.add_word(choice.word)
            if standing in (Standing.NEW, Standing.ADOPTED):
                vocabulary.set_action(choice.word, choice.action.to_json())
            if standing.is_added and choice.shipped:
                approve(vocabulary, choice.word, choice.action)
    return found


def _standing(choice: Choice, known: Word | None, wake_word: str | None) -> Standing:
    if not choice.wanted:
        return Standing.UNWANTED
    if known is None:
        return Standing.NEW
    if known.action == choice.action.to_json():
        return Standing.PRESENT
    return Standing.ADOPTED if known.action is None and known.name != wake_word else Standing.TAKEN
