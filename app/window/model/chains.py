"""A chain as the window lists it: one result for all of it, and one for each part."""

from __future__ import annotations

from dataclasses import replace

from app.phrases import chain_text
from recognizer.recognition import Chain, Result


def whole(chain: Chain) -> Result:
    return replace(chain.summary, word=chain_text(chain) if chain.obeyed else None)


def chain_of(result: Result) -> Chain | None:
    """The chain, if the result stands for all of one."""
    return result.chain if result.place is None else None
