"""Train resources/embedding.onnx, in about two hours and 7 GB on one core that has bfloat16.

    python -m scripts.fit.embedding CORPORA

The network learns, without labels, to give for a voice in a room, in noise or over a talker what
Whisper-base's encoder gives for that voice alone. It hears talk, music and synthetic words, and none of the
corpora of real words, so every one of those is a fair test of it. Afterwards, run scripts.fit.judge.
"""

import sys
from pathlib import Path

import numpy as np
import torch

from recognizer.endpoints.voice import NETWORK
from recognizer.shipped.paths import RESOURCES
from scripts.fit import recordings
from scripts.fit.network import voices
from scripts.fit.network.export import export
from scripts.fit.network.scenes import Scenes, Source
from scripts.fit.network.student import Student
from scripts.fit.network.targets import VALUES, Targets
from scripts.fit.network.teacher import Teacher
from scripts.fit.network.training import train

STEPS, LEARNING_RATE = 8000, 3e-3
SAVED_EVERY = 250
CHECKPOINT = recordings.FOLDER / "student.pt"


def scenes_from(corpora: Path, rng: np.random.Generator) -> Scenes:
    talk, music = list(recordings.talk(corpora)), recordings.music(corpora)
    espeak, piper = list(voices.espeak_words(rng)), list(voices.piper_words(rng))
    targets = Targets(Teacher(), talk[::3] + espeak[::30] + piper[::15], rng)
    shares = (talk, 0.62), (espeak, 0.2), (piper, 0.155), (list(voices.other_sounds(music, rng)), 0.025)
    sources = [Source(pieces, targets.of(pieces), share) for pieces, share in shares]
    return Scenes(sources, [piece.samples for piece in talk], music, rng)


def main(corpora: Path) -> None:
    """Takes up from its checkpoint, if a run was cut short."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    student, done = Student(VALUES).to(memory_format=torch.channels_last), 0
    if CHECKPOINT.exists():
        done, weights = torch.load(CHECKPOINT)
        student.load_state_dict(weights)
    CHECKPOINT.parent.mkdir(parents=True, exist_ok=True)
    scenes = scenes_from(corpora, np.random.default_rng(0))
    for step, losses in enumerate(train(student, scenes, STEPS, LEARNING_RATE, done), done + 1):
        if step % SAVED_EVERY == 0:
            torch.save((step, student.state_dict()), CHECKPOINT)
            print(f"step {step} of {STEPS}: errors {losses.numpy().round(3)}", flush=True)
    export(student, RESOURCES / NETWORK)
    CHECKPOINT.unlink(missing_ok=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
