"""What the network learns from: pieces of speech, each in several manners, and what the teacher heard."""

from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.arrays import Floats
from scripts.fit import conditions, recordings, synthetic, vocoder
from scripts.fit.conditions import Conditions, Random
from scripts.fit.network import voices
from scripts.fit.network.targets import Targets, pairs_of
from scripts.fit.network.teacher import Encoder, Teacher
from scripts.fit.recordings import Piece
from scripts.fit.workers import each_seeded

MANNERS = (vocoder.raised, vocoder.moody, vocoder.soft, vocoder.whispered)
TOGETHER = 250  # pieces in one job
UNIT = 1024  # of a stored sample, at a power of 1


class Amounts(NamedTuple):
    """Of synthetic speech."""

    languages: int = len(synthetic.ALPHABETS)
    espeak_words: int = 30  # in each of four voices of each language
    piper_jobs: int = 9  # for each voice
    piper_words: int = 250  # in each job
    other_sounds: int = 600


class Example(NamedTuple):
    """`sayings` are 16-bit and of one length: first as it was said, and then in each of MANNERS, if any."""

    sayings: Floats
    directions: Floats  # one for every 20 ms
    speaker: str
    is_word: bool


Material = dict[str, list[Example]]  # by kind


def prepared(corpora: Path, encoder: Encoder, amounts: Amounts) -> Material:
    kinds, teacher = _pieces(corpora, amounts), Teacher(encoder)
    sample = [*kinds["talk"][::3], *kinds["piper"][::10], *kinds["espeak"][::20]]
    rooms = Conditions([each.samples for each in sample], np.random.default_rng(0), min(100, len(sample)))
    targets = Targets.fitted(
        each_seeded(lambda some, rng: pairs_of(teacher, some, rooms.drawing_on(rng), rng), _jobs(sample), 3)
    )

    def examples(job: tuple[str, list[Piece]], rng: Random) -> list[Example]:
        kind, pieces = job
        heard = {n: targets.directions(x) for n, x in teacher.heard([each.samples for each in pieces], rng)}
        return [
            Example(
                _sayings(each.samples, kind in ("talk", "piper"), rng),
                heard[n],
                each.speaker,
                bool(each.word),
            )
            for n, each in enumerate(pieces)
        ]

    jobs, material = [(kind, some) for kind, pieces in kinds.items() for some in _jobs(pieces)], {}
    for (kind, _), done in zip(jobs, each_seeded(examples, jobs, 4), strict=True):
        material.setdefault(kind, []).extend(done)
    return material


def _pieces(corpora: Path, amounts: Amounts) -> dict[str, list[Piece]]:
    tables = (each.read_text(encoding="utf-8") for each in recordings.transcripts(corpora))
    sentences = [line.split("\t")[-1] for table in tables for line in table.splitlines()]
    espeak = each_seeded(
        lambda language, rng: voices.espeak_words(language, amounts.espeak_words, rng),
        list(synthetic.ALPHABETS)[: amounts.languages],
        seed=1,
    )
    piper = each_seeded(
        lambda model, rng: voices.piper_words(model, amounts.piper_words, sentences, rng),
        list(voices.PIPER) * amounts.piper_jobs,
        seed=2,
    )
    others = voices.other_sounds(recordings.music(corpora), amounts.other_sounds, np.random.default_rng(0))
    return {
        "talk": list(recordings.talk(corpora)),
        "espeak": list(chain.from_iterable(espeak)),
        "piper": list(chain.from_iterable(piper)),
        "other": list(others),
    }


def _jobs(pieces: list[Piece]) -> list[list[Piece]]:
    return [pieces[first : first + TOGETHER] for first in range(0, len(pieces), TOGETHER)]


def _sayings(samples: Floats, changed: bool, rng: Random) -> Floats:
    sayings = [samples]
    if changed:
        voice = vocoder.Vocoder(samples)
        sayings += [voice.said(manner(rng), rng) for manner in MANNERS]
    levelled = [each / np.sqrt(conditions.speech_power(np.pad(each, 320)) + 1e-20) for each in sayings]
    return np.rint(UNIT * np.array(levelled)).clip(-32767, 32767).astype(np.int16)
