from app.commands import ActionError, Outcome, Step, approve
from app.commands.grid import Area
from app.commands.job import already
from app.desktop.controls import Controls


class PretendDesktop:
    """Notes the steps that it is asked to do, as the command line writes them, and the points to go to."""

    def __init__(self):
        self.done = []
        self.stops = 0
        self.focused = ["editor", "Editor"]
        self.monitors = [Area(0, 0, 1350, 810)]

    def perform(self, job, after=None):
        for step in job.steps * job.rounds:
            self.done.append(
                " ".join([step.kind, *step.arguments]) if isinstance(step, Step) else tuple(step)
            )
        return already(Outcome(True, job.report or "Done"))

    def stop(self):
        self.stops += 1

    def focus(self):
        if self.focused is None:
            raise ActionError("This desktop does not say which program has the focus.")
        return self.focused

    def screens(self):
        return self.monitors


class PretendControls(Controls):
    """Notes what it is sent, and refuses the key “x”."""

    name = "pretence"

    def __init__(self):
        self.sent = []

    def check(self):
        return "It takes notes."

    def press(self, chord):
        if chord.key == "x":
            raise ActionError("There is no such key.")
        self.sent.append("+".join(chord.keys))

    def type(self, text):
        self.sent.append(text)

    def hold(self, key):
        self.sent.append(f"{key} down")

    def release(self, key):
        self.sent.append(f"{key} up")

    def button(self, button, *, down):
        self.sent.append(f"{button} button {'down' if down else 'up'}")

    def scroll(self, right, down):
        self.sent.append(f"scroll {right} {down}")

    def move_by(self, right, down):
        self.sent.append(f"by {right} {down}")

    def move_to(self, x, y):
        self.sent.append(f"to {x} {y}")

    def close(self):
        self.sent.append("closed")


def give(vocabulary, word, action):
    """An approved action for a word that exists."""
    vocabulary.set_action(word, action.to_json())
    approve(vocabulary, word, action)
