"""Synthetic words, for the sounds that English talk lacks and for one word in several voices."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soxr

from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE, SHIFT
from recognizer.shipped.networks import load_network
from scripts.fit import conditions, synthetic
from scripts.fit.network import backgrounds
from scripts.fit.network.downloads import fetched
from scripts.fit.recordings import Piece, levels_db

PIPER = {
    "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx": (
        "6f52a751e2349abe7a76735eb09dc1875298c77ea2342ffd2fef79ff81b87f22",
        "141d612cc0a95ed7efc1ca936b845c2364967f2e9217c5dbfcf69fc4d6c65860",
    ),
    "en/en_US/john/medium/en_US-john-medium.onnx": (
        "789c6c875726e627ddee93d51d8727859abe9c091c3d141591f4b83c2072e988",
        "af60f177b6b550f3d7a302720c0fb89e7f94a82b5dca464775ef63b1c69ba09a",
    ),
}  # the digests of each voice and of its settings
NEURAL_WORDS = 1600
OTHER_SOUNDS = 600


def espeak_words(rng: np.random.Generator) -> Iterator[Piece]:
    """For each language, 96 made-up words in three voices."""
    for language, letters in synthetic.ALPHABETS.items():
        names = list(dict.fromkeys(word for _ in range(32) for word in synthetic.family(3, rng, letters)))
        for voice in rng.choice(synthetic.VOICES, 3, replace=False):
            speed, pitch = int(rng.integers(115, 200)), int(rng.integers(25, 80))
            sounds = synthetic.spoken(names, f"{language}+{voice}", speed, pitch, rng.choice([*".!,?"]))
            for name, samples in zip(names, sounds, strict=True):
                yield Piece(samples, f"{language}+{voice}", f"{language} {name}")


def piper_words(rng: np.random.Generator) -> Iterator[Piece]:
    """Made-up words and pairs of them, in two neural voices."""
    names = [
        " ".join(synthetic.family(1, rng)[0] for _ in range(rng.choice([1, 1, 2])))
        for _ in range(NEURAL_WORDS)
    ]
    command = ["espeak-ng", "-q", "--ipa", "-v", "en-us"]
    text = "\n".join(f"{name}." for name in names)
    sounds = subprocess.check_output(command, input=text, text=True).strip().splitlines()
    for model, digests in PIPER.items():
        voice = _Piper(model, *digests)
        for phonemes in sounds:
            yield Piece(voice.said(phonemes.strip() + rng.choice([*".!,?"]), rng), Path(model).stem, phonemes)


def other_sounds(music: Floats, rng: np.random.Generator) -> Iterator[Piece]:
    """Hisses, notes, whistles and knocks: a command need not be speech."""
    for number in range(OTHER_SOUNDS):
        times = np.arange(int(RATE * rng.uniform(0.1, 0.9))) / RATE
        swell = np.sin(np.pi * (times / times[-1]) ** rng.uniform(0.2, 1.2)).clip(min=0) ** rng.uniform(
            0.3, 2
        )
        match number % 3:
            case 0:
                sound = backgrounds.texture(rng) if rng.random() < 0.7 else conditions.clatter(4 * RATE, rng)
                sound = sound[min(np.abs(sound).argmax(), len(sound) - RATE) :]
            case 1:
                sound = backgrounds.tune(music, rng)
            case _:
                glide = np.interp(times, np.linspace(0, times[-1], 4), rng.normal(0, 0.2, 4))
                sound = np.sin(2 * np.pi * np.cumsum(rng.uniform(300, 2500) * np.exp(glide)) / RATE)
        yield Piece((sound[: len(times)] * swell).astype(np.float32), "none", str(number))


class _Piper:
    def __init__(self, model: str, digest: str, settings_digest: str) -> None:
        self._session = load_network(str(fetched("rhasspy/piper-voices", model, digest)))
        settings = json.loads(fetched("rhasspy/piper-voices", f"{model}.json", settings_digest).read_bytes())
        self._ids, self._rate = settings["phoneme_id_map"], settings["audio"]["sample_rate"]

    def said(self, phonemes: str, rng: np.random.Generator) -> Floats:
        spaced = "_".join(["^", *(each for each in phonemes if each in self._ids), "$"])
        ids = np.array([[self._ids[each][0] for each in spaced]])
        scales = np.array([0.667, rng.uniform(0.85, 1.3), 0.8], np.float32)  # noise, length, noise in timing
        inputs = {"input": ids, "input_lengths": np.array([ids.size]), "scales": scales}
        samples = soxr.resample(self._session.run(None, inputs)[0].ravel(), self._rate, RATE)
        level = levels_db(samples)
        sounding = np.flatnonzero(level > level.max() - 38)
        return samples[sounding[0] * SHIFT : (sounding[-1] + 1) * SHIFT]
