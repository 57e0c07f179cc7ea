"""The parts that drive a product from outside, as its user does. Each gives figures by their names."""

import time
from statistics import median

from app import demo
from recognizer.audio import Audio, read_audio, write_wav
from recognizer.engines import DEFAULT_ENGINE, ENGINES
from tests.benchmarks.window.witnesses import Recorder, now

LAUNCHES = 5
ROUNDS = 3
GAIN = 0.3
WATCH_S = 15
SETTLING_S = 25  # what follows a launch: loading the templates, and checking the words on show


def launch(product, screen, _room):
    runs = []
    for _ in range(1 + LAUNCHES):
        with product.listening(screen) as running:
            runs.append((running.launch_s, running.processor_seconds()))
    waited, worked = map(median, zip(*runs[1:], strict=True))  # the first compiled the bytecode
    yield "Launch to a usable window", f"{waited:.2f} s"
    yield "  processor time", f"{worked:.2f} s"


def idle(product, screen, _room):
    with product.listening(screen) as running:
        time.sleep(SETTLING_S)
        yield "A quiet room, live plots on show: share of a core", f"{_load(running, WATCH_S):.1%}"
        screen.minimise(running.window)
        time.sleep(1)
        yield "A quiet room, window hidden: share of a core", f"{_load(running, WATCH_S):.1%}"


def latency(product, screen, room):
    """The demo's words are said, which the vocabulary has been given. No sample is among their takes."""
    samples = {word: path for word, path in demo.samples().items() if (demo.TAKES / word).is_dir()}
    for word in samples:
        assert product.run("actions", "--set", word, "keys a") == 0
    commands = [_softened(path, product.vocabulary.parent) for path in samples.values()] * ROUNDS
    with product.listening(screen) as running:
        time.sleep(SETTLING_S)
        yield from _delays("live plots on show", commands, screen, room)
        screen.minimise(running.window)
        yield from _delays("window hidden", commands, screen, room)
        yield "Peak memory by then, of all its processes", f"{running.peak_megabytes():.0f} MB"


def _softened(path, folder):
    """A sample's own hiss must sink into the room's, or the room would seem to go on sounding after it."""
    audio = read_audio(path)
    write_wav(copy := folder / f"{path.stem}.wav", audio := Audio(GAIN * audio.samples, audio.rate))
    return copy, audio


def _delays(state, commands, screen, room):
    delays = []
    with Recorder() as recorder:
        for path, audio in commands:
            screen.await_key(1.0)  # the room is quiet again
            began, speaking = now(), room.speak(path)
            pressed = screen.await_key(audio.duration + 2)
            speaking.wait()
            if pressed:  # a rejection presses nothing
                spoken = recorder.start_of(audio, began) + ENGINES[DEFAULT_ENGINE].utterance(audio).end
                delays.append(1000 * (pressed - spoken))
    assert delays, "no word pressed its key"
    yield f"End of speech to the key, {state}: median", f"{median(delays):.0f} ms"
    yield (
        "  the first; the quickest; the slowest",
        f"{delays[0]:.0f}; {min(delays):.0f}; {max(delays):.0f} ms",
    )
    yield "  words that pressed it", f"{len(delays)} of {len(commands)}"


def _load(running, seconds):
    began, used = now(), running.processor_seconds()
    time.sleep(seconds)
    return (running.processor_seconds() - used) / (now() - began)
