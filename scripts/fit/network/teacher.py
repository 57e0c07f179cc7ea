"""The middle layers of a Whisper encoder, on a clip alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch
from safetensors import safe_open
from torch import Tensor
from torch.nn import functional

from recognizer.arrays import Floats
from recognizer.features.whisper import slaney_bands
from scripts.fit.conditions import Random
from scripts.fit.network.downloads import fetched

HEAD_WIDTH = 64
FRAME = 320  # samples for each output frame
MARGIN = 6  # frames of near silence on each side of a clip
BATCH_FRAMES = 1500


class Encoder(NamedTuple):
    repository: str
    sha256: str
    layers: tuple[int, ...]  # those that are listened to, counted from 1


# Earlier layers keep more of the voice, and later ones only what English needs.
WHISPER_SMALL = Encoder(
    "openai/whisper-small", "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b", (5, 6, 8)
)


class Teacher:
    def __init__(self, encoder: Encoder) -> None:
        self._heard_layers, prefix = encoder.layers, "model.encoder."
        with safe_open(fetched(encoder.repository, "model.safetensors", encoder.sha256), "pt") as stored:
            names = [each for each in stored.keys() if each.startswith(prefix)]  # noqa: SIM118
            self._weights = {each.removeprefix(prefix): stored.get_tensor(each).bfloat16() for each in names}
        self._bank = torch.tensor(slaney_bands().T)

    def heard(self, clips: Sequence[Floats], rng: Random) -> Iterator[tuple[int, Tensor]]:
        """Each clip's place, and its layers side by side for every 20 ms. Like lengths go together."""
        by_length = defaultdict(list)
        for place, clip in enumerate(clips):
            by_length[-(-len(clip) // (4 * FRAME)) * 4 + 2 * MARGIN].append(place)
        for frames, places in by_length.items():
            for some in np.array_split(places, -(-len(places) * frames // BATCH_FRAMES)):
                batch = 1e-4 * torch.tensor(rng.standard_normal((len(some), frames * FRAME), np.float32))
                for row, place in zip(batch, some, strict=True):
                    clip = torch.tensor(clips[place])
                    row[MARGIN * FRAME :][: len(clip)] += 0.1 * clip / (clip.std() + 1e-9)
                for place, layers in zip(some, self._layers(batch), strict=True):
                    yield place, layers[MARGIN:][: -(-len(clips[place]) // FRAME)].clone()

    @torch.no_grad()
    def _layers(self, batch: Tensor) -> Tensor:
        # Half a frame earlier, so that output n is centred on the middle of the nth 20 ms.
        spectra = torch.stft(batch, 400, 160, window=torch.hann_window(400), return_complex=True)[..., 1:]
        bands = (self._bank @ torch.view_as_real(spectra).square().sum(-1)).clamp(min=1e-10).log10()
        x = ((torch.maximum(bands, bands.amax((1, 2), keepdim=True) - 8) + 4) / 4).bfloat16()
        for name, stride in ("conv1", 1), ("conv2", 2):
            x = functional.gelu(functional.conv1d(x, *self._of(name), stride, 1))
        x = x.mT + self._weights["embed_positions.weight"][: x.shape[2]]
        outputs = []
        for layer in range(max(self._heard_layers)):
            x = self._block(x, f"layers.{layer}")
            outputs.append(functional.layer_norm(x, x.shape[2:]))
        return torch.cat([outputs[layer - 1] for layer in self._heard_layers], dim=2)

    def _block(self, x: Tensor, name: str) -> Tensor:
        normed = functional.layer_norm(x, x.shape[2:], *self._of(f"{name}.self_attn_layer_norm"))
        heads = (
            self._linear(normed, f"{name}.self_attn.{part}_proj")
            .unflatten(2, (-1, HEAD_WIDTH))
            .transpose(1, 2)
            for part in "qkv"
        )
        attended = functional.scaled_dot_product_attention(*heads).transpose(1, 2).flatten(2)
        x = x + self._linear(attended, f"{name}.self_attn.out_proj")
        normed = functional.layer_norm(x, x.shape[2:], *self._of(f"{name}.final_layer_norm"))
        return x + self._linear(functional.gelu(self._linear(normed, f"{name}.fc1")), f"{name}.fc2")

    def _linear(self, x: Tensor, name: str) -> Tensor:
        return functional.linear(x, *self._of(name))

    def _of(self, name: str) -> tuple[Tensor, Tensor | None]:
        return self._weights[f"{name}.weight"], self._weights.get(f"{name}.bias")
