"""Several words in one breath: phrases, their near misses, and chains."""

from collections import defaultdict

import numpy as np

from tests.benchmarks.score.bench import percent
from tests.benchmarks.score.corpora import later_takes
from tests.benchmarks.score.sound import RATE, copies, frame_powers, load, save
from tests.benchmarks.score.voice import Voice, names


def in_common(said, heard):
    """The length of their longest common subsequence."""
    row = [0] * (len(heard) + 1)
    for word in said:
        above, row = row, [0]
        for place, other in enumerate(heard):
            row.append(above[place] + 1 if word == other else max(above[place + 1], row[-1]))
    return row[-1]


def real_phrases(bench, speaker, scratch):
    """Each of `others` is one word away from one of `enrolled`."""
    vocabulary = bench.enroll(speaker / "enrolled", scratch)
    others, enrolled = sorted(speaker.glob("others/*/*")), later_takes(speaker / "enrolled")
    heard = names(bench.product.recognize(vocabulary, copies(others + enrolled, scratch)))
    pairs = zip(enrolled, heard[len(others) :], strict=True)
    return {
        "real phrases accepted %": percent([word == file.parent.name for file, word in pairs]),
        "real near misses accepted %": percent([word is not None for word in heard[: len(others)]]),
    }


def attempts(phrase, others, rng):
    """The phrase, and ways of not quite saying it."""
    yield from [("spliced phrases", phrase)] * 2
    for at in range(len(phrase)):
        yield "a word changed", [*phrase[:at], rng.choice(others), *phrase[at + 1 :]]
    yield "a word missing", phrase[1:]
    yield "a word missing", phrase[:-1]
    yield "a word added", [rng.choice(others), *phrase]
    yield "a word added", [*phrase, rng.choice(others)]


def spliced_phrases(bench, speaker, scratch):
    """Three phrases of three words are enrolled."""
    voice = Voice(bench, speaker, scratch)
    phrases = [voice.words[first : first + 3] for first in (0, 3, 6)]
    vocabulary, tries = voice.enroll(phrases), []
    for phrase in phrases * 3:
        tries += attempts(phrase, [word for word in voice.words if word not in phrase], voice.rng)
    heard = voice.listen(vocabulary, [voice.say(words) for _, words in tries])
    fired = defaultdict(list)
    for (kind, words), results in zip(tries, heard, strict=True):
        fired[kind].append(names(results) == [" ".join(words)] if words in phrases else bool(results))
    return {f"{kind} accepted %": percent(flags) for kind, flags in fired.items()}


def chains(bench, speaker, scratch):
    """Two to four commands with no pause; and a command among other words in the same voice."""
    voice = Voice(bench, speaker, scratch)
    (known, other), rng = voice.known_and_other(), voice.rng
    wanted = [rng.choice(known, rng.integers(2, 5)).tolist() for _ in range(24)]
    talk = [rng.permutation([rng.choice(known), *rng.choice(other, 2)]).tolist() for _ in range(24)]
    vocabulary = voice.enroll([[word] for word in known])
    heard = voice.listen(vocabulary, [voice.say(words, gap_s=0.12) for words in wanted + talk])
    pairs = list(zip(wanted, map(names, heard[: len(wanted)]), strict=True))
    return {
        "chains right %": percent([said == got for said, got in pairs]),
        "chains with a wrong word %": percent([in_common(said, got) < len(got) for said, got in pairs]),
        "fired from within own talk %": percent([bool(results) for results in heard[len(wanted) :]]),
    }


def real_strings(bench, speaker, scratch):
    """Words enrolled one by one, then said fluently."""
    right, wrong = _said_in_a_row(bench, speaker, scratch)
    return {"real strings: words right %": right, "real strings: wrong words %": wrong}


def runs(bench, speaker, scratch):
    """Uncut recordings of words said briskly, one after another."""
    right, wrong = _said_in_a_row(bench, speaker, scratch, most=12, gated=1e-9)
    return {"runs: words right %": right, "runs: wrong words %": wrong}


def _said_in_a_row(bench, speaker, scratch, most=None, gated=-1):
    """A file's name is what was said. Frames with a power under `gated` say nothing about its room."""
    vocabulary = bench.enroll(speaker / "words", scratch)
    total = right = accepted = 0
    for file in sorted((speaker / "said").iterdir())[:most]:
        said, samples = file.stem.split("_")[0].split(), load(file)
        powers = frame_powers(samples)
        quiet = np.random.default_rng(0).normal(0, np.sqrt(np.percentile(powers[powers > gated], 5)), RATE)
        padded = save(scratch / "said.wav", np.r_[quiet, samples, quiet])
        got = names(bench.product.commands_in(vocabulary, padded))
        total, right, accepted = total + len(said), right + in_common(said, got), accepted + len(got)
    return 100 * right / total, 100 * (accepted - right) / total
