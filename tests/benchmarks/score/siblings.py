"""Commands that share their other words, as "open my mail" and "open my chat" do."""

from tests.benchmarks.score.bench import percent
from tests.benchmarks.score.corpora import later_takes, takes
from tests.benchmarks.score.sound import copies
from tests.benchmarks.score.voice import Voice, is_wrong, names

ENROLLED_MOODS, OTHER_MOODS = ("neutral", "happy", "disgust"), ("sad", "angry", "fear", "ps")


def spliced(bench, speaker, scratch):
    """Families of six, two and four, which differ in their last, middle and first word."""
    voice, right, wrong, strays = Voice(bench, speaker, scratch), [], [], []
    for place, size in (2, 6), (1, 2), (0, 4):
        first, second, *rest = voice.rng.permutation(voice.words).tolist()
        family = [[*[first, second][:place], word, *[first, second][place:]] for word in rest[: size + 2]]
        wanted, others = family[:size] * (12 // size), family[size:] * 2
        vocabulary = voice.enroll(family[:size], f"family-{place}")
        heard = voice.listen(vocabulary, [voice.say(words) for words in wanted + others])
        pairs = list(zip(map(" ".join, wanted), heard, strict=False))
        right += [names(results) == [name] for name, results in pairs]
        wrong += [is_wrong(name, results) for name, results in pairs]
        strays += [bool(results) for results in heard[len(wanted) :]]
    return {
        "siblings accepted %": percent(right),
        "taken for a sibling %": percent(wrong),
        "unenrolled siblings accepted %": percent(strays),
    }


def right_and_wrong(bench, scratch, enrolled, said):
    """The shares of the files that are accepted as their own word, and as another."""
    vocabulary = bench.product.enroll(scratch / "all.wordwarp", enrolled)
    heard = names(bench.product.recognize(vocabulary, copies(said, scratch)))
    pairs = [(file.parent.name, word) for file, word in zip(said, heard, strict=True)]
    return percent([a == b for a, b in pairs]), percent([b not in (a, None) for a, b in pairs])


def real(bench, speaker, scratch):
    """Real phrases, with their near misses enrolled too."""
    kinds = speaker / "enrolled", speaker / "others"
    said = [file for kind in kinds for file in later_takes(kind, 5)]
    right, wrong = right_and_wrong(bench, scratch, takes(kinds[0]) | takes(kinds[1]), said)
    return {"real siblings accepted %": right, "really taken for a sibling %": wrong}


def moods(bench, speaker, scratch):
    """An actor's "Say the word ...", enrolled in three moods and said in four others."""
    words = sorted(speaker.glob("*/"))[::2]
    enrolled = {word.name: [word / f"{mood}.flac" for mood in ENROLLED_MOODS] for word in words}
    said = [word / f"{mood}.flac" for word in words for mood in OTHER_MOODS]
    right, wrong = right_and_wrong(bench, scratch, enrolled, said)
    return {"siblings in another mood accepted %": right, "wrong in another mood %": wrong}
