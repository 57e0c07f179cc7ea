"""Whether a word is a click or a pop. Whichever engine is chosen, the default one decides."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from recognizer.errors import VocabularyError
from recognizer.folders.clicks import is_brief
from recognizer.vocabulary import Take, Vocabulary

MOST_TAKES_ASKED = 5  # the newest


def is_clicked(vocabulary: Vocabulary, takes: Sequence[Take]) -> bool:
    """Whether most of a word's takes are too short to have been recorded as speech."""
    votes = []
    for take in takes[-MOST_TAKES_ASKED:]:
        with suppress(VocabularyError):  # a damaged take has no say
            votes.append(is_brief(vocabulary.audio(take.id), take.bounds))
    return 2 * sum(votes) > len(votes)
