"""Single words: the nearest, the unenrolled, and each in a stream."""

import numpy as np

from tests.benchmarks.score.bench import percent
from tests.benchmarks.score.corpora import later_takes, rng_for, takes
from tests.benchmarks.score.sound import RATE, copies, load, noise, save, speech_power, through_room
from tests.benchmarks.score.voice import Voice, middle


def nearest(bench, speaker, scratch):
    """How often the nearest word is the spoken one, whether or not it is accepted."""

    def right(vocabulary, files, *change):
        results = bench.product.recognize(vocabulary, copies(files, scratch, *change))
        return percent([r["nearest"] == file.parent.name for r, file in zip(results, files, strict=True)])

    def in_noise(samples):
        padded = np.pad(samples, RATE // 2)
        return padded + noise(noises, len(padded), speech_power(samples) / 10, rng)

    def in_a_room(samples):
        return through_room(samples, rooms[rng.integers(len(rooms))])

    rng, noises = rng_for(speaker), bench.corpora.matching("noise/*.flac")
    rooms = [load(file) for file in bench.corpora.matching("rooms/*.flac")]
    everyone = sorted(speaker.parent.glob("*/"))
    other = everyone[(everyone.index(speaker) + 1) % len(everyone)]
    three = bench.enroll(speaker, scratch)
    one = bench.product.enroll(scratch / "one.wordwarp", takes(speaker, 0, 1))
    return {
        "3 takes %": right(three, later_takes(speaker)),
        "1 take %": right(one, later_takes(speaker)),
        "noise 10 dB %": right(three, later_takes(speaker, 2), in_noise),
        "other room and mic %": right(three, later_takes(speaker, 2), in_a_room),
        "other speaker %": right(three, later_takes(other, 2)),
    }


def unknown(bench, speaker, scratch):
    """Every second word is enrolled, and the same voice says them all."""
    known, files = dict(list(takes(speaker).items())[::2]), later_takes(speaker)
    vocabulary = bench.product.enroll(scratch / "half.wordwarp", known)
    results = bench.product.recognize(vocabulary, copies(files, scratch))
    pairs = [(file.parent.name, result["word"]) for file, result in zip(files, results, strict=True)]
    return {
        "enrolled accepted %": percent([heard == said for said, heard in pairs if said in known]),
        "unenrolled accepted %": percent([heard is not None for said, heard in pairs if said not in known]),
    }


def stream(bench, speaker, scratch):
    """Words a second apart, over noise: each must be found, accepted and reported once."""
    rng, noises = rng_for(speaker), bench.corpora.matching("noise/*.flac")
    vocabulary, files = bench.enroll(speaker, scratch), later_takes(speaker, 2)
    rng.shuffle(files)
    clips, gap = [load(file) for file in files], np.zeros(RATE)
    speech = np.concatenate([gap, *(part for clip in clips for part in (clip, gap))])
    edges = np.cumsum([0.5, *(len(clip) / RATE + 1 for clip in clips)])
    power = float(np.median([speech_power(clip) for clip in clips]))
    wanted = {(slot, file.parent.name) for slot, file in enumerate(files)}

    def right_and_wrong(snr_db):
        samples = speech + noise(noises, len(speech), power / 10 ** (snr_db / 10), rng)
        gain = rng.choice([1.0, 0.1])  # a normal or a quiet microphone
        results = bench.product.commands_in(vocabulary, save(scratch / "stream.wav", samples * gain))
        hits = wanted & {(int(np.searchsorted(edges, middle(each))) - 1, each["word"]) for each in results}
        return 100 * len(hits) / len(files), 100 * (len(results) - len(hits)) / len(files)

    (right, wrong), (noisy, _) = right_and_wrong(25), right_and_wrong(10)
    return {"stream right %": right, "stream wrong or extra %": wrong, "noisy stream right %": noisy}


def delay(bench, speaker, scratch):
    """How much input, after a word's end, the listener took in before it answered."""
    voice = Voice(bench, speaker, scratch)
    known = [[word] for word in voice.words[:20]]
    heard = voice.listen(voice.enroll(known), [voice.say(word) for word in known * 2])
    waits = [each["decided"] - each["ended"] for results in heard for each in results]
    return {"answer after ms": 1e3 * float(np.median(waits))}
