"""Teaching the student."""

from collections.abc import Iterator

import torch
from torch import Tensor
from torch.nn import functional

from recognizer.endpoints.voice import FLOOR, OFFSET, PAIRS, SPAN
from scripts.fit.network.scenes import Lesson, Scenes
from scripts.fit.network.student import Student

BATCH = 64
FAINT = 1e-4  # of the loudest frames' power: less in a pair of bands is as good as nothing
WARMING = 100  # steps


def loss_of(student: Student, lesson: Lesson) -> Tensor:
    """The errors in direction, in the speaker's share of each band, and in presence."""
    misjudged = 10 ** (0.15 * torch.randn(len(lesson.bands), 1, 1))  # the product only estimates the level
    with torch.autocast("cpu", torch.bfloat16):
        output = student((lesson.bands * misjudged + FLOOR).log10() / SPAN + OFFSET)
    directions, shares, presence = output.float().split([lesson.directions.shape[2], PAIRS, 1], dim=2)
    heard, own = (2 * functional.avg_pool2d(each, 2) for each in (lesson.bands, lesson.own))
    level_db = 10 * (own.sum(2) + 1e-9).log10()
    salience = ((level_db + 36) / 16).clamp(0, 1) * (lesson.directions.abs().sum(2) > 0)
    errors = (directions / 8 - lesson.directions).square().sum(2)
    return torch.stack(
        [
            (errors * (salience + 0.02)).sum() / salience.sum(),
            functional.mse_loss((heard * shares.sigmoid() + FAINT).log10(), (own + FAINT).log10()),
            functional.binary_cross_entropy_with_logits(presence[..., 0], ((level_db + 36) / 12).clamp(0, 1)),
        ]
    )


def train(student: Student, scenes: Scenes, steps: int, rate: float, done: int = 0) -> Iterator[Tensor]:
    """Yields each step's losses, after those `done`. From a third of the way, the rate falls to 0."""
    matrices = [
        each
        for part in (student.joined, student.blocks)
        for name, each in part.named_parameters()
        if name.endswith("weight") and each.ndim == 2
    ]
    rest = [each for each in student.parameters() if all(each is not matrix for matrix in matrices)]
    optimisers = (
        torch.optim.Muon(matrices, rate, weight_decay=0.05, adjust_lr_fn="match_rms_adamw", ns_steps=4),
        torch.optim.AdamW(rest, rate, (0.9, 0.98), weight_decay=0.01, fused=True),
    )
    losses_of = torch.compile(loss_of)
    for step in range(done, steps):
        losses = losses_of(student, scenes.lesson(BATCH))
        (losses @ torch.tensor([1, 0.6, 0.25])).backward()
        torch.nn.utils.clip_grad_norm_(student.parameters(), 1.0)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * min(
                (step - done + 1) / WARMING, 1, 1.5 * (1 - step / steps)
            )
            optimiser.step()
            optimiser.zero_grad()
        yield losses.detach()
