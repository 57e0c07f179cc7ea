"""The user's other sounds: real phrases, fluent strings of digits, and tongue clicks."""

import shutil
import subprocess
from collections import defaultdict

import numpy as np

from tests.benchmarks.recordings.files import Unusable, copy, found, to_flac, write
from tests.benchmarks.recordings.words import DIGITS
from tests.benchmarks.score.corpora import ENROLLED
from tests.benchmarks.score.sound import RATE, clicks_in, load

GRID_WORDS = ("bin", "lay", "place", "set"), ("blue", "green", "red", "white"), ("at", "by", "in", "with")
GRID_TICKS = 25000  # in a second, in its alignments
MARGIN = RATE // 4
PEOPLE = 15


def sound_track(video):
    if not shutil.which("ffmpeg"):
        raise Unusable("its videos need ffmpeg. Install that.")
    command = ["ffmpeg", "-nostdin", "-i", video.resolve(), "-ac", "1", "-ar", str(RATE), "-f", "s16le", "-"]
    done = subprocess.run(command, capture_output=True)
    if done.returncode:
        raise Unusable(f"ffmpeg cannot read {video}.")
    return np.frombuffer(done.stdout, "<i2") / 32768


def opening(video, start, end):
    """The sentence goes on, so the margin after it is made of the quiet before it."""
    samples = sound_track(video)
    cut = samples[max(0, start - MARGIN) : end]
    quiet = cut[: MARGIN // 2]
    return np.r_[cut, quiet, quiet[::-1]]


def grid(source, into):
    """s1/SENTENCE.mpg, and align/SENTENCE.align with a line of start, end and word for each word."""
    said = defaultdict(list)
    for video in found(source, "s1/*.mpg"):
        lines = (source / "align" / f"{video.stem}.align").read_text().splitlines()
        rows = [row for row in map(str.split, lines) if row and row[2] not in ("sil", "sp")][:3]
        start, end = (int(ticks) * RATE // GRID_TICKS for ticks in (rows[0][0], rows[-1][1]))
        said[tuple(word for *_, word in rows)].append((video, start, end))
    for words, sentences in said.items():
        # A Latin square: any other opening is one word away from an enrolled one.
        enrolled = sum(choices.index(word) for choices, word in zip(GRID_WORDS, words, strict=True)) % 4 == 0
        folder = into / "phrases/grid/s01" / ("enrolled" if enrolled else "others") / " ".join(words)
        for take, sentence in enumerate(sentences[: 9 if enrolled else 3], 1):  # A guess: the first
            write(folder / f"{take}.flac", opening(*sentence))


def strings(source, into):
    """recordings/WORD{TAKE}.wav and recordings/{TEN DIGITS}_{TAKE}.wav"""
    speaker = into / "strings/digits/s01"
    for word in DIGITS:
        # A guess: takes 10 to 12, as the authors' own templates start at 10.
        for take, file in enumerate(found(source, f"recordings/{word}1[012].wav", ENROLLED), 1):
            to_flac(file, speaker / "words" / word / f"{take}.flac")
    for file in found(source, f"recordings/{'[0-9]' * 10}_*.wav"):
        digits, take = file.stem.split("_")
        to_flac(file, speaker / "said" / f"{' '.join(DIGITS[int(each)] for each in digits)}_{take}.flac")


def clicks(source, into):
    """dataset/tongue-clicking/PERSON_*.wav"""
    files = found(source, "dataset/tongue-clicking/*.wav")
    # A guess: the first who leave two clicks to test on.
    usable = [file for file in files if len(clicks_in(load(file))) >= ENROLLED + 2]
    if len(usable) < PEOPLE:
        raise Unusable(f"{len(usable)} recordings have enough clicks, and {PEOPLE} should.")
    for number, file in enumerate(usable[:PEOPLE], 1):
        copy(file, into / "sounds/clicks" / f"s{number:02}" / "clicks.wav")
