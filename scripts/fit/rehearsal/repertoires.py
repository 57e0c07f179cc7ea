"""What a speaker enrols for a rehearsal, and what else they say."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer import Audio, read_audio
from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE
from scripts.fit import synthetic
from scripts.fit.conditions import Random
from scripts.fit.rehearsal import speaking

TAKES, SAYINGS = 3, 8
LEVEL = 0.03
MOST_WORDS = 24
ODD_LENGTH = 0.27  # in the logarithm

Recordings = dict[str, list[Audio]]
Sounds = dict[str, list[Floats]]


class Repertoire(NamedTuple):
    """Each name's sayings, as files and bare. The first TAKES of a `known` one are enrolled."""

    files: Recordings
    bare: Sounds
    known: list[str]
    unknown: list[str]
    longer: tuple[str, ...] = ()  # a known one and more, for files: the listener would cut it in two
    short: bool = False


def recordings_of(speaker: Path) -> Recordings:
    folders = sorted(speaker.iterdir())
    return {
        each.name: [read_audio(file).resampled(RATE) for file in sorted(each.iterdir())] for each in folders
    }


def from_real(recordings: Recordings, rng: Random) -> Repertoire:
    """Words, syllables or phrases, by lot."""
    files = {str(name): recordings[name] for name in rng.permutation(list(recordings))[:MOST_WORDS]}
    # The first takes were said one after another, and are more alike than later ones.
    if rng.random() < 0.5:
        files = {name: [takes[n] for n in rng.permutation(len(takes))] for name, takes in files.items()}
    edge_db = rng.uniform(25, 36)
    bare = {
        name: _without_slips([speaking.bare(each, edge_db + rng.uniform(-3, 3)) for each in takes])
        for name, takes in files.items()
    }
    halves = {name: speaking.halves(takes, len(name) % 2) for name, takes in bare.items()}
    known, unknown = (each.tolist() for each in np.split(list(files), [len(files) * 3 // 5]))
    match rng.choice(4, p=[0.36, 0.18, 0.13, 0.33]):
        case 0:
            return Repertoire(files, bare, known, unknown)
        case 1:
            return Repertoire(_recorded(bare, rng), bare, known, unknown)
        case 2:
            return Repertoire(_recorded(halves, rng), halves, known, unknown, short=True)
    shortness = rng.choice([0, 0.4, 0.8])
    return _phrases({name: (halves if rng.random() < shortness else bare)[name] for name in bare}, rng)


def _without_slips(sayings: list[Floats]) -> list[Floats]:
    """One of odd length has lost a syllable or caught a noise, and would teach the judge to forgive that."""
    usual = np.median([len(each) for each in sayings])
    sound = [each for each in sayings if abs(np.log(len(each) / usual)) < ODD_LENGTH]
    return (sound + sound[TAKES:] * SAYINGS)[:SAYINGS] if len(sound) > TAKES else sayings


def _phrases(words: Sounds, rng: Random) -> Repertoire:
    """Spliced, and each also with a word changed, missing or added."""
    names, fluent = list(words), rng.random() < 0.5
    known, unknown, longer = [], [], []
    for first in range(0, 15, 3):
        phrase = names[first : first + rng.choice([2, 3, 3])]
        others = rng.choice([each for each in names if each not in phrase], 4, replace=False).tolist()
        known.append(phrase)
        unknown += [[*phrase[:at], others[at], *phrase[at + 1 :]] for at in range(len(phrase))]
        unknown.append(phrase[1:] if rng.random() < 0.5 else phrase[:-1])
        longer.append([others[3], *phrase] if rng.random() < 0.5 else [*phrase, others[3]])
        if rng.random() < 0.2:  # as "lights off" may be enrolled beside "lights on"
            known.append(unknown.pop(-2))
    known += [[name] for name in names[15:18]]

    def said(phrase: list[str], take: int) -> Floats:
        return speaking.in_one_breath([(None, words[each][take]) for each in phrase], rng, fluent)[0]

    sayings = range(min(map(len, words.values())))
    bare = {"+".join(each): [said(each, take) for take in sayings] for each in known + unknown + longer}
    known, unknown, longer = (["+".join(each) for each in some] for some in (known, unknown, longer))
    return Repertoire(_recorded(bare, rng), bare, known, unknown, tuple(longer))


def minimal_pairs(language: str, rng: Random) -> Repertoire:
    """Synthetic words, or phrases, in families that differ by one sound. Some are said as questions."""
    letters, families = synthetic.ALPHABETS[language], []
    for _ in range(7):
        before, after = (synthetic.family(1, rng, letters)[0] * (rng.random() < 0.25) for _ in range(2))
        families += [f"{before} {word} {after}".strip() for word in synthetic.family(3, rng, letters)]
    names = synthetic.distinct(families, language)
    voice, speed, pitch = rng.choice(synthetic.VOICES), rng.uniform(125, 185), rng.uniform(30, 70)
    sayings = [
        synthetic.spoken(
            names,
            f"{language}+{voice}",
            round(speed * rng.uniform(0.85, 1.15)),
            round(pitch + rng.normal(0, 7)),
            "?" if take >= TAKES and rng.random() < 0.3 else ".",
        )
        for take in range(SAYINGS)
    ]
    # A synthetic voice repeats itself more exactly than any person does.
    bare = {name: [speaking.slurred(each[n], rng) for each in sayings] for n, name in enumerate(names)}
    known = [name for name in names if families.index(name) % 3 == 0 or rng.random() < 0.15]
    return Repertoire(_recorded(bare, rng), bare, known, [name for name in names if name not in known])


def _recorded(sounds: Sounds, rng: Random) -> Recordings:
    """With margins of hiss, or now and then trimmed."""

    def file(word: Floats) -> Audio:
        samples = np.pad(word, RATE // 2 * (rng.random() < 0.85))
        hiss = rng.normal(0, 10 ** (-rng.uniform(30, 50) / 20), len(samples))
        return Audio((LEVEL * (samples + hiss)).astype(np.float32), RATE)

    return {name: list(map(file, sayings)) for name, sayings in sounds.items()}
