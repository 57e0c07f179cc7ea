from concurrent.futures import Future

from app.commands import Outcome, approve


class PretendDesktop:
    """Notes what it is asked to do."""

    def __init__(self):
        self.done = []

    def perform(self, action, after=None):
        self.done.append(action)
        outcome = Future()
        outcome.set_result(Outcome(True, "Done"))
        return outcome


def give(vocabulary, word, action):
    """An approved action for a word that exists."""
    vocabulary.set_action(word, action.to_json())
    approve(vocabulary, word, action)
