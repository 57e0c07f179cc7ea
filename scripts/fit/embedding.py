"""Fit resources/embedding.onnx, in about 20 minutes and 6 GB.

    python -m scripts.fit.embedding CORPORA

1. The trunk learns, without labels, to give for a word in a room or in noise what Google's network
   gives for the clean word. Training it on word labels made it worse in other languages.
2. A linear head keeps what aligned takes of a word share, and drops what differs between them.

Heads fitted without each corpus go to build/fit, for the judge's fit and for fair figures.
"""

import copy
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from recognizer import Audio, dsp
from recognizer.arrays import Floats
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.adaptive import AdaptiveRule
from recognizer.endpoints.bounds import RATE, SHIFT, WINDOW, spectra
from recognizer.features.embedding import NETWORK, STRIDE, network_input
from recognizer.features.front_end import Features
from recognizer.features.word_spectrum import word_spectrum
from recognizer.matching import Warping, align
from recognizer.shipped.paths import RESOURCES
from scripts.fit.conditions import Conditions
from scripts.fit.held_out import FITTED_CORPORA, FOLDER
from scripts.fit.network import VALUES, WIDTHS, Trunk, export
from scripts.fit.words import Spoken, real_words, synthetic_words

STEPS, BATCH, CLEAN_IN_BATCH = 2000, 20, 3
RATE_OF_CHANGE = 0.005  # of each layer's typical weight
PAIRS = 2000  # of takes, from each source
SHRINKAGE = 0.75


class Teaching:
    def __init__(self, voices: list[Floats]) -> None:
        self.rng = np.random.default_rng(0)
        self.conditions = Conditions(voices, self.rng)
        self.trunk = Trunk().to(memory_format=torch.channels_last)

    def inputs(self, spoken: Spoken) -> tuple[Floats, Floats]:
        """The network's input for a disturbed word, cut as the product cuts it, and for the clean one."""
        span = None
        while span is None:
            clean, heard = self.conditions.disturbed(spoken.samples)
            span = AdaptiveRule().locate(Audio(heard, RATE))
        spectrum = word_spectrum(Utterance(Audio(heard, RATE), *span))
        start = round(spectrum.times[0] * RATE) - WINDOW // 2
        same_frames = clean[start:][: WINDOW + SHIFT * (len(spectrum.times) - 1)]
        return network_input(spectrum.power), network_input(spectra(same_frames))

    @torch.no_grad()
    def aligned_frames(self, words: list[Spoken]) -> Floats:
        """(pairs, 2, values): the same sounds in a disturbed take and a clean one, half from one speaker."""
        takes, pairs = defaultdict(list), []
        for spoken in words:
            takes[spoken.word].append(spoken)
        for index in self.rng.integers(len(words), size=PAIRS):
            first = words[index]
            others = [each for each in takes[first.word] if each is not first]
            own = [each for each in others if each.speaker == first.speaker] or [first]
            choices = own if self.rng.random() < 0.5 else others
            (heard, clean), (_, second) = (
                self.inputs(first),
                self.inputs(choices[self.rng.integers(len(choices))]),
            )
            a, b = (taps.numpy() for taps in self.trunk.each([heard, second]))
            weights, centre = (salience(clean), salience(second)), np.concatenate([a, b]).mean(axis=0)
            sides = [
                Features((x - centre) / layer_sizes(b), w, w) for x, w in zip((a, b), weights, strict=True)
            ]
            rows, columns = align(*sides, Warping()).path.T
            speech = np.minimum(weights[0][rows], weights[1][columns]) > 0.4
            pairs.append(np.stack([a[rows[speech]], b[columns[speech]]], axis=1))
        return np.concatenate(pairs)

    def distil(self, words: list[Spoken], frames: Floats) -> tuple[Floats, float]:
        """Train the trunk, and with it the linear map from its output to the logit of a frame's weight."""
        teacher, (projection, offset) = (
            copy.deepcopy(self.trunk),
            map(torch.tensor, discriminants(frames, 160)),
        )
        centre, scale = frames[:, 1].mean(axis=0), 10 / layer_sizes(frames[:, 1])
        weigher = torch.nn.Linear(sum(WIDTHS), 1)
        groups = [{"params": weigher.parameters(), "lr": 3e-3}]
        groups += [
            {"params": x.parameters(), "lr": RATE_OF_CHANGE * x.weight.std().item()}
            for x in self.trunk.layers
        ]
        optimiser = torch.optim.Adam(groups)
        schedule = torch.optim.lr_scheduler.OneCycleLR(
            optimiser, [x["lr"] for x in groups], STEPS, pct_start=0.1
        )
        for step in range(STEPS):
            heard, clean = zip(
                *(self.inputs(words[i]) for i in self.rng.integers(len(words), size=BATCH)), strict=True
            )
            with torch.no_grad():
                wanted = torch.cat(teacher.each(list(clean))) @ projection + offset
            taps = torch.cat(self.trunk.each([*clean[:CLEAN_IN_BATCH], *heard[CLEAN_IN_BATCH:]]))
            weights = torch.tensor(np.concatenate([salience(bands) for bands in clean]))
            errors = 1 - functional.cosine_similarity(taps @ projection + offset, wanted)
            logits = weigher((taps - torch.tensor(centre)) * torch.tensor(scale))[:, 0]
            loss = errors @ (weights + 0.1) / (weights + 0.1).sum()
            optimiser.zero_grad()
            (loss + 0.1 * functional.binary_cross_entropy_with_logits(logits, 0.95 * weights)).backward()
            optimiser.step()
            schedule.step()
            if step % 100 == 0:
                print(f"step {step} of {STEPS}: {loss.item():.3f}", flush=True)
        slopes = weigher.weight.detach().numpy()[0] * scale
        return slopes, weigher.bias.item() - float(slopes @ centre)


def salience(clean: Floats) -> Floats:
    """What each output frame should weigh: 1 within 10 dB of the clean word's peak, little at 25 dB under."""
    level_db = dsp.decibels(np.exp(2 * clean[:, 2:]).sum(axis=1))
    level_db = np.pad(level_db, (0, -len(level_db) % STRIDE), "edge").reshape(-1, STRIDE).mean(axis=1)
    return np.clip((level_db - level_db.max() + 25) / 15, 0.05, 1)


def layer_sizes(taps: Floats) -> Floats:
    """For each value, the spread of its whole layer: dividing by it gives the layers an equal say."""
    layers = np.split(taps.var(axis=0), np.cumsum(WIDTHS)[:-1])
    return np.repeat([np.sqrt(layer.sum()) + 1e-6 for layer in layers], WIDTHS).astype(np.float32)


def discriminants(frames: Floats, count: int) -> tuple[Floats, Floats]:
    """The weights and biases of an LDA in which each pair of aligned frames is a class."""
    vectors, sizes = frames.reshape(-1, frames.shape[2]), layer_sizes(frames[:, 1])
    classes = np.repeat(np.arange(len(frames)), 2)
    weights = dsp.fit_lda(vectors / sizes, classes, count, shrinkage=SHRINKAGE) / sizes[:, None]
    return weights, -vectors.mean(axis=0, dtype=np.float64).astype(np.float32) @ weights


def main(corpora: Path) -> None:
    torch.manual_seed(0)
    torch.set_num_threads(1)
    sources = {name: real_words(corpora / "words" / name) for name in FITTED_CORPORA}
    real = [spoken for words in sources.values() for spoken in words]
    sources["synthetic"] = synthetic_words(np.random.default_rng(0))
    teaching = Teaching([spoken.samples for spoken in real])
    slopes, bias = teaching.distil(
        real * 3 + sources["synthetic"], teaching.aligned_frames(sources["synthetic"])
    )
    frames = {name: teaching.aligned_frames(words) for name, words in sources.items()}

    def save(names: Sequence[str], path: Path) -> None:
        weights, biases = discriminants(np.concatenate([frames[name] for name in names]), VALUES)
        export(teaching.trunk, np.column_stack([weights, slopes]), np.append(biases, bias), path)

    FOLDER.mkdir(parents=True, exist_ok=True)
    for left_out in FITTED_CORPORA:
        save([name for name in sources if name != left_out], FOLDER / f"without-{left_out}.onnx")
    save(list(sources), RESOURCES / NETWORK)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
