"""A chain as the window lists it: one result for all of it, and one for each part."""

from __future__ import annotations

from dataclasses import replace

from app.phrases import chain_text
from recognizer.recognition import Chain, Result


def whole(chain: Chain) -> Result:
    """A chain is as sure as its weakest part."""
    place = weakest_place(chain)
    weakest = chain.parts[place]
    failure = f"part {place + 1} of {len(chain.parts)} was not understood: {weakest.reason}"
    return replace(
        weakest,
        word=chain_text(chain) if chain.obeyed else None,
        reason=None if chain.obeyed else failure,
        start=chain.parts[0].start,
        end=chain.parts[-1].end,
        utterance=chain.utterance,
        chain=chain,
    )


def parts(chain: Chain) -> list[Result]:
    return [replace(part, chain=chain, place=place) for place, part in enumerate(chain.parts)]


def chain_of(result: Result) -> Chain | None:
    """The chain, if the result stands for all of one."""
    return result.chain if result.place is None else None


def weakest_place(chain: Chain) -> int:
    """Of the least sure part, among any that were rejected. One stray sound casts doubt on its neighbours."""
    sureness = [(part.word is not None, part.confidence) for part in chain.parts]
    return sureness.index(min(sureness))
