"""Teaching the student."""

from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

from recognizer.endpoints.voice import FLOOR, OFFSET, PAIRS, SPAN, emphasis
from scripts.fit.network.scenes import Lesson, Scenes
from scripts.fit.network.student import Student
from scripts.fit.network.targets import VALUES

FAINT = 1e-4  # of the loudest frames' power: less in a pair of bands is as good as nothing
EMPHASIS = torch.tensor(emphasis())
WARMING = 100  # steps
LEARNING_RATE = 3e-3
SOFTEST_DB = -42  # of a frame whose sound still counts: a final consonant may be that soft


def loss_of(student: Student, lesson: Lesson) -> Tensor:
    """The errors in direction, in the speaker's share of each band, and in presence."""
    with torch.autocast("cpu", torch.bfloat16):
        output = student((lesson.bands * lesson.misjudged + FLOOR).log10() / SPAN + OFFSET)
    directions, shares, presence = output.float().split([lesson.directions.shape[2], PAIRS, 1], dim=2)
    heard, own = (EMPHASIS * 2 * functional.avg_pool2d(each, 2) for each in (lesson.bands, lesson.own))
    level_db = 10 * (own.sum(2) + 1e-9).log10()
    salience = ((level_db - SOFTEST_DB) / 16).clamp(0, 1) * (lesson.directions.abs().sum(2) > 0)
    errors = (directions / 8 - lesson.directions).square().sum(2)
    return torch.stack(
        [
            (errors * (salience + 0.02)).sum() / salience.sum(),
            functional.mse_loss((heard * shares.sigmoid() + FAINT).log10(), (own + FAINT).log10()),
            functional.binary_cross_entropy_with_logits(presence[..., 0], ((level_db + 36) / 12).clamp(0, 1)),
        ]
    )


class Training:
    """A lesson depends only on its step's number, so a resumed run goes on exactly as it would have."""

    def __init__(self, steps: int, batch: int, *, compiled: bool) -> None:
        torch.manual_seed(0)
        self.student, self.done = Student(VALUES).to(memory_format=torch.channels_last), 0
        self._steps, self._batch = steps, batch
        self._loss_of = torch.compile(loss_of) if compiled else loss_of
        matrices = [
            each
            for part in (self.student.joined, self.student.blocks)
            for name, each in part.named_parameters()
            if name.endswith("weight") and each.ndim == 2
        ]
        rest = [each for each in self.student.parameters() if all(each is not matrix for matrix in matrices)]
        self._optimisers = (
            torch.optim.Muon(matrices, weight_decay=0.08, adjust_lr_fn="match_rms_adamw", ns_steps=4),
            torch.optim.AdamW(rest, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
        )

    def step(self, scenes: Scenes) -> Tensor:
        """Gives its losses. From a third of the way, the rate falls to 0."""
        losses = self._loss_of(self.student, scenes.lesson(self._batch, self.done))
        (losses @ torch.tensor([1, 0.6, 0.25])).backward()
        torch.nn.utils.clip_grad_norm_(self.student.parameters(), 1.0)
        pace = min((self.done + 1) / WARMING, 1, 1.5 * (1 - self.done / self._steps))
        for optimiser in self._optimisers:
            optimiser.param_groups[0]["lr"] = LEARNING_RATE * pace
            optimiser.step()
            optimiser.zero_grad()
        self.done += 1
        return losses.detach()

    def save(self, path: Path) -> None:
        states = [each.state_dict() for each in (self.student, *self._optimisers)]
        torch.save((self.done, states), draft := path.with_suffix(".draft"))
        draft.replace(path)

    def load(self, path: Path) -> None:
        self.done, states = torch.load(path)
        for each, state in zip((self.student, *self._optimisers), states, strict=True):
            each.load_state_dict(state)
