"""The network that ships: small, and looking only a little ahead."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from recognizer.endpoints.voice import BANDS, PAIRS, PAST

WIDTH, INNER = PAST[2], 768
KERNEL = PAST[1] + 1
AHEAD = (1, 1, 1, 1, 0, 0)  # steps of 40 ms that each block looks ahead; the rest of its kernel looks back


class Block(nn.Module):
    def __init__(self, ahead: int) -> None:
        super().__init__()
        self.ahead = ahead
        self.taps = nn.Parameter(0.2 * torch.randn(KERNEL, WIDTH))
        self.taps.data[KERNEL - 1 - ahead] += 1
        self.norm = nn.LayerNorm(WIDTH)
        self.widen, self.narrow = nn.Linear(WIDTH, INNER), nn.Linear(INNER, WIDTH)

    def forward(self, x: Tensor, past: Tensor | None = None) -> Tensor:
        before = x.new_zeros(len(x), KERNEL - 1, WIDTH) if past is None else past
        padded = torch.cat([before[:, self.ahead :], x, torch.zeros_like(before[:, : self.ahead])], dim=1)
        mixed = sum(padded[:, n : n + 1 - KERNEL or None] * self.taps[n] for n in range(KERNEL))
        return x + self.narrow(functional.silu(self.widen(self.norm(mixed))))


class Student(nn.Module):
    """(clips, frames of 10 ms, BANDS) -> (clips, frames of 20 ms, values + PAIRS + 1).

    It gives the teacher's direction, then the logits of the speaker's share of each pair of bands, and
    of the speaker's presence. The trunk runs at 40 ms, and each of its steps gives two frames.
    """

    def __init__(self, values: int) -> None:
        super().__init__()
        self.front = nn.Sequential(
            nn.Conv2d(1, 32, (4, 5), 2, (1, 2)),
            nn.ReLU(),
            nn.Conv2d(32, 48, (4, 3), 2, 1),
            nn.ReLU(),
            nn.Conv2d(48, 48, 3, 1, 1),
            nn.ReLU(),
        )
        self.joined = nn.Linear(48 * BANDS // 4, WIDTH)
        self.blocks = nn.Sequential(*map(Block, AHEAD))
        self.norm = nn.LayerNorm(WIDTH)
        self.head = nn.Linear(WIDTH, 2 * (values + PAIRS + 1))

    def entry(self, bands: Tensor) -> Tensor:
        return self.joined(self.front(bands[:, None]).permute(0, 2, 3, 1).flatten(2)).float()

    def exit(self, x: Tensor) -> Tensor:
        return self.head(self.norm(x)).reshape(len(x), -1, self.head.out_features // 2)

    def forward(self, bands: Tensor) -> Tensor:
        return self.exit(self.blocks(self.entry(bands)))
