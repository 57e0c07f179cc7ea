"""Recognising a file in place of the microphone."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from app.hearing.loop import Hearing
from app.hearing.purposes import Answer, listening
from app.hearing.scope import Frame
from app.hearing.sources import Recorded
from recognizer.audio import Audio, Span, read_audio
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S, EndpointRule
from recognizer.endpoints.segmenter import trace
from recognizer.recognition import Recognizer, Result
from recognizer.search.templates import Progress


def recognize_file(recognizer: Recognizer, path: Path, progress: Progress) -> list[Result]:
    """One result for a short recording; for a long one, a result for each utterance in it."""
    audio = read_audio(path)
    answers: list[Answer] = []
    if audio.duration > LONGEST_UTTERANCE_S:
        Hearing(Recorded(_seconds(audio, progress)), listening(recognizer, answers.append)).run()
    return [answer.result for answer in answers] or [recognizer.recognize(audio)]


def _seconds(audio: Audio, progress: Progress) -> Iterator[Audio]:
    seconds = int(audio.duration) + 1
    for second in range(seconds):
        progress(second, seconds)
        if len((block := audio.between(second, second + 1)).samples):
            yield block


def still_frame(rule: EndpointRule, utterance: Utterance) -> Frame:
    """What the live plots would have shown of an utterance."""
    audio = utterance.audio
    return Frame(
        audio, audio.duration, trace(rule, audio), (Span(utterance.start, utterance.end),), rule.measure
    )
