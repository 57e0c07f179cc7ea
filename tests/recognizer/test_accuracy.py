"""A guard against regressions on real speech: one speaker of each corpus."""

import numpy as np
import pytest

from recognizer import Audio, Listener, Recognizer, Vocabulary, read_audio
from tests.corpora import corpus, speaker

RATE = 16000


@pytest.fixture(scope="module", params=["arabic", "english", "mandarin"])
def trial(request, tmp_path_factory):
    """A recogniser that knows every second word, and the later takes of all the words."""
    files = speaker(request.param)
    known = list(files)[1::2]
    with Vocabulary.open(tmp_path_factory.mktemp("real") / "words", create=True) as vocabulary:
        for word in known:
            for file in files[word][:3]:
                vocabulary.add_take(word, read_audio(file))
        later = [(word, read_audio(file).resampled(RATE)) for word in files for file in files[word][3:]]
        yield (
            Recognizer(vocabulary),
            [x for x in later if x[0] in known],
            [x for x in later if x[0] not in known],
        )


def share(flags):
    return np.mean(list(flags))


def test_enrolled_words_are_accepted_and_others_are_not(trial):
    recognizer, enrolled, others = trial
    assert share(recognizer.recognize(audio).nearest == word for word, audio in enrolled) >= 0.95
    assert share(recognizer.recognize(audio).word == word for word, audio in enrolled) >= 0.85
    assert share(recognizer.recognize(audio).word is not None for _, audio in others) <= 0.15


def test_words_are_told_apart_in_noise_and_in_a_room(trial):
    recognizer, enrolled, _ = trial
    noise = read_audio(corpus("noise", "coffee-shop.flac")).resampled(RATE).samples[RATE:]
    room = read_audio(corpus("rooms", "rir_clap.flac")).resampled(RATE).samples[: RATE // 2]

    def noisy(samples):
        padded = np.pad(samples, RATE // 2)
        return padded + noise[: len(padded)] * (np.abs(samples).max() / 20 / noise.std())

    for change in noisy, lambda samples: np.convolve(samples, room):
        assert (
            share(recognizer.recognize(Audio(change(a.samples), RATE)).nearest == w for w, a in enrolled)
            >= 0.85
        )


def test_listening_finds_the_words_and_ignores_household_sounds(trial):
    recognizer, enrolled, _ = trial
    samples = np.concatenate([np.pad(audio.samples, RATE // 2) for _, audio in enrolled])
    listener = Listener(recognizer)
    heard = [each.word for each in listener.push(Audio(samples, RATE)) + listener.finish() if each.word]
    remaining = iter(word for word, _ in enrolled)
    assert all(word in remaining for word in heard)  # in order, with nothing extra
    assert len(heard) >= 0.8 * len(enrolled)

    results = Listener(recognizer).push(read_audio(corpus("distractors", "events.flac")).between(0, 60))
    assert len(results) > 10
    assert [each.word for each in results if each.word] == []


def said_together(recognizer, audios):
    parts = [recognizer.engine.utterance(audio).speech.samples for audio in audios]
    return np.concatenate([part / part.std() / 20 for part in parts])


def obeyed(recognizer, breaths, behind=0.0):
    """The commands heard in each of the breaths, which are laid 7 s apart."""
    samples = np.concatenate([np.pad(breath, (3 * RATE, 4 * RATE - len(breath))) for breath in breaths])
    samples = (
        samples + np.resize(behind, len(samples)) + np.random.default_rng(0).normal(0, 5e-4, len(samples))
    )
    results = Listener(recognizer).push(Audio(samples.astype(np.float32), RATE))
    return [
        [each.word for each in results if each.word and each.start // 7 == n] for n in range(len(breaths))
    ]


def test_chains_are_obeyed_and_talk_around_a_command_is_not(trial):
    recognizer, enrolled, others = trial
    rng = np.random.default_rng(0)
    chains = [[enrolled[n] for n in rng.integers(len(enrolled), size=3)] for _ in range(8)]
    talk = [[others[n], chain[0], others[n - 7]] for n, chain in enumerate(chains)]
    heard = obeyed(
        recognizer, [said_together(recognizer, [audio for _, audio in each]) for each in chains + talk]
    )
    assert share(got == [word for word, _ in chain] for got, chain in zip(heard, chains, strict=False)) >= 0.7
    assert sum(map(bool, heard[len(chains) :])) <= 1


def test_commands_are_heard_over_a_talker(trial):
    recognizer, enrolled, _ = trial
    some = enrolled[:: len(enrolled) // 8][:8]
    talker = read_audio(corpus("distractors", "talk.flac")).resampled(RATE).samples[: 60 * RATE]
    heard = obeyed(
        recognizer, [said_together(recognizer, [audio]) for _, audio in some], talker / talker.std() / 200
    )
    assert share(got == [word] for got, (word, _) in zip(heard, some, strict=True)) >= 0.7
