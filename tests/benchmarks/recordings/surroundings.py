"""What is heard around the user: noise, rooms, talk, music and household sounds."""

import numpy as np

from tests.benchmarks.recordings.files import Unusable, found, spread, write
from tests.benchmarks.recordings.words import DIGITS
from tests.benchmarks.score.sound import RATE, load

EXCERPT = 45 * RATE  # of a noise or a tune
GAP = 3 * RATE // 4  # after each distractor
TALK_FILE_S, DISTRACTING_TALK_S = 900, 480
TUNES = 23
EVENTS = ("001", "004", "005", "006", "009")  # dogs, babies, clocks, sneezes and roosters


def at_peak(samples, peak=0.9):
    return samples * peak / np.abs(samples).max()


def noises(*paths):
    def lay_out(source, into):
        for path in paths:
            [file] = found(source, path)
            write(into / "noise" / f"{file.stem}.flac", at_peak(load(file)[:EXCERPT]))  # A guess: its start

    return lay_out


def room(pattern, name):
    def lay_out(source, into):
        response = load(found(source, pattern)[0])
        start = max(0, np.abs(response).argmax() - 32)
        write(into / "rooms" / f"{name}.flac", at_peak(response[start : start + RATE]))

    return lay_out


def runs_of(clips, seconds):
    """Clips joined until they last so long. What is left at the end is dropped."""
    run, length, done = [], 0, 0
    for clip in clips:
        run.append(clip)
        length += len(clip)
        if length >= seconds * RATE:
            yield np.concatenate(run)
            run, length, done = [], 0, done + 1
    if not done:
        raise Unusable(f"it has {length / RATE:.0f} s of talk, and should have {seconds} or more.")


def talk(files, name, into):
    for number, samples in enumerate(runs_of(map(load, files), TALK_FILE_S), 1):
        write(into / "talk" / f"{name}-{number:02}.opus", samples)


def learners(source, into):
    """The training half, without its strings of digits, which are commands in the English corpus."""
    lines = (source / "train" / "text").read_text(encoding="utf-8").lower().splitlines()
    kept = [name for name, *words in map(str.split, lines) if not set(words) <= set(DIGITS)]
    talk([source / "WAVE" / f"SPEAKER{name[1:5]}" / f"{name}.WAV" for name in kept], "learners", into)


def orders(source, into):
    talk(found(source, "data/speech/clean/*.wav"), "orders", into)  # A guess: in the order of their names


def music(source, into):
    # A guess: the start of the first pieces, by title.
    tunes = [load(file)[:EXCERPT] for file in found(source, "mp3/*.mp3")[:TUNES]]
    write(into / "music/tunes.opus", np.concatenate(tunes))


def spelling(source, into):
    # A guess: a seeded draw, so that many speakers are heard.
    files = np.random.default_rng(0).permutation(found(source, "wav/an4_clstk/*/*.sph"))
    clips = (np.pad(load(file), (0, GAP)) for file in files)
    write(into / "distractors/talk.flac", next(runs_of(clips, DISTRACTING_TALK_S)))


def events(source, into):
    # A guess: eight of each kind, evenly spread.
    files = [file for kind in EVENTS for file in spread(found(source, f"{kind} - */*.ogg"), 8)]
    clips = [np.pad(0.5 * load(file), (0, GAP)) for file in files]
    write(into / "distractors/events.flac", np.concatenate(clips))
