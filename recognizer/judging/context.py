"""A word is known by its company: among commands it is likely one too, and amid talk it is not."""

from collections.abc import Sequence
from math import log

import numpy as np

# The chance that a piece's nearest word was really said. The judge is fitted for a word that comes alone.
ALONE, IN_A_CHAIN, IN_TALK = 0.65, 0.99, 0.3
CHAINS = 1 / 7  # of the breaths that hold several words


def supports(log_odds: Sequence[float]) -> list[float]:
    """What the other pieces of its breath add to each one's log odds, by Bayes's rule."""
    if len(log_odds) == 1:
        return [0.0]
    odds = np.exp(np.clip(log_odds, -20, 20) - _log_odds(ALONE))
    for_chain = np.log((IN_A_CHAIN * odds + 1 - IN_A_CHAIN) / (IN_TALK * odds + 1 - IN_TALK))
    chain_odds = np.exp(_log_odds(CHAINS) + for_chain.sum() - for_chain)
    said = IN_TALK + (IN_A_CHAIN - IN_TALK) * chain_odds / (1 + chain_odds)
    return [_log_odds(each) - _log_odds(ALONE) for each in said.tolist()]


def _log_odds(chance: float) -> float:
    return log(chance / (1 - chance))
