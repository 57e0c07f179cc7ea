"""Synthetic words, for the sounds that English talk lacks and for minimal pairs."""

import json
import re
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import onnx
import soxr

from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE, SHIFT
from recognizer.shipped.networks import open_network
from scripts.fit import conditions, synthetic
from scripts.fit.conditions import Random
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


def minimal_pairs(
    count: int, rng: Random, letters: synthetic.Letters, carriers: Sequence[str] = ()
) -> list[str]:
    """Made-up words, each a sound away from two others. Half the families run on from a word, or into one."""
    texts = []
    while len(texts) < count:
        beside = [
            rng.choice(carriers) if carriers else synthetic.family(1, rng, letters)[0] for _ in range(2)
        ]
        before, after = (each * int(rng.random() < 0.3) for each in map(str, beside))
        texts += [f"{before} {word} {after}".strip() for word in synthetic.family(3, rng, letters)]
    return list(dict.fromkeys(texts))[:count]


def espeak_words(language: str, count: int, rng: Random) -> list[Piece]:
    """That many in each of four voices."""
    pieces = []
    for voice in rng.choice(synthetic.VOICES, 4, replace=False):
        names = minimal_pairs(count, rng, synthetic.ALPHABETS[language])
        speed, pitch = int(rng.integers(125, 210)), int(rng.integers(25, 80))
        sounds = synthetic.spoken(names, f"{language}+{voice}", speed, pitch, rng.choice([*".!,?"]))
        pieces += [Piece(x, f"{language}+{voice}", name) for name, x in zip(names, sounds, strict=True)]
    return pieces


def piper_words(model: str, count: int, sentences: Sequence[str], rng: Random) -> list[Piece]:
    """In a neural voice: English words and phrases, minimal pairs, and the sounds of four other languages."""
    words = sorted({word for each in sentences for word in each.split() if word.isalpha()})
    short = [each for each in words if len(each) < 6]
    phrases = [" ".join(sentences[n].split()[:4]) for n in rng.integers(len(sentences), size=count // 5)]
    scripts = [
        (
            "en-us",
            [*phrases, *map(str, rng.choice(words, count // 10)), *map(str, rng.choice(short, count // 7))],
        ),
        ("en-us", minimal_pairs(count // 4, rng, synthetic.ALPHABETS["en-us"], short)),
        *(
            (language, minimal_pairs(count // 13, rng, synthetic.ALPHABETS[language]))
            for language in map(str, rng.choice(list(synthetic.ALPHABETS), 4))
        ),
    ]
    voice, pieces = _Piper(model, rng), []
    for language, texts in scripts:
        command = ["espeak-ng", "-q", "--ipa", "-v", language]
        sounds = subprocess.check_output(command, input=".\n\n".join(texts), text=True).splitlines()
        for phonemes in filter(None, (re.sub(r"\(.*?\)", "", each).strip() for each in sounds)):
            pieces.append(
                Piece(voice.said(phonemes + rng.choice([*"..!,?"]), rng), Path(model).stem, phonemes)
            )
    return pieces


def other_sounds(music: Floats, count: int, rng: Random) -> Iterator[Piece]:
    """Hisses, notes, whistles and knocks: a command need not be speech."""
    for number in range(count):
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
    def __init__(self, model: str, rng: Random) -> None:
        digest, settings_digest = PIPER[model]
        network = onnx.load(fetched("rhasspy/piper-voices", model, digest))
        for node in network.graph.node:  # or it would draw its own noise, and no run could be repeated
            if node.op_type.startswith("Random"):
                node.attribute.append(onnx.helper.make_attribute("seed", float(rng.integers(2**20))))
        with TemporaryDirectory() as folder:
            onnx.save(network, seeded := str(Path(folder, "voice.onnx")))
            self._session = open_network(seeded, {})
        settings = json.loads(fetched("rhasspy/piper-voices", f"{model}.json", settings_digest).read_bytes())
        self._ids, self._rate = settings["phoneme_id_map"], settings["audio"]["sample_rate"]

    def said(self, phonemes: str, rng: Random) -> Floats:
        spaced = "_".join(["^", *(each for each in phonemes if each in self._ids), "$"])
        ids = np.array([[self._ids[each][0] for each in spaced]])
        scales = np.array([0.667, rng.uniform(0.8, 1.25), 0.8], np.float32)  # noise, length, noise in timing
        inputs = {"input": ids, "input_lengths": np.array([ids.size]), "scales": scales}
        samples = soxr.resample(self._session.run(None, inputs)[0].ravel(), self._rate, RATE)
        level = levels_db(samples)
        sounding = np.flatnonzero(level > level.max() - 44)
        return samples[sounding[0] * SHIFT : (sounding[-1] + 1) * SHIFT]
