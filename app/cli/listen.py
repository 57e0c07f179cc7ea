"""`wordwarp listen`: every word in a stream."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from app.cli import options
from app.cli.output import note, print_json, result_fields, result_text, say, warn
from app.commands import Commander, Outcome, unapproved
from app.desktop.performer import Performer
from app.phrases import counted
from app.settings import Settings
from app.sound.microphone import Microphone, State, Status, find_device
from recognizer.audio import read_blocks
from recognizer.errors import AudioError
from recognizer.listener import Listener
from recognizer.recognition import Recognizer, Result
from recognizer.vocabulary import Vocabulary


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "listen",
        "report each word heard from the microphone or in a long recording",
        "Ctrl-C stops it.",
    )
    options.add_vocabulary(parser, optional=True)
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "--input", type=Path, metavar="FILE", help="a recording of any length to hear instead"
    )
    source.add_argument(
        "--device", metavar="NAME", help="part of a microphone's name (default: the window's)"
    )
    parser.add_argument("--act", action="store_true", help="carry out each accepted word's approved action")
    options.add_json(parser)
    options.add_engine(parser)
    options.add_strictness(parser)


def run(args: argparse.Namespace) -> int:
    with ExitStack() as stack:
        recognizer = stack.enter_context(options.open_recognizer(args))
        commander = _commander(recognizer.vocabulary, stack.enter_context(Performer())) if args.act else None
        if args.input:
            results = _from_file(recognizer, args.input)
        else:
            choice = find_device(args.device) if args.device else Settings.load().microphone
            results = _from_microphone(recognizer, stack.enter_context(Microphone(choice)))
        for result in results:
            if args.json:
                print_json(result_fields(result))
            else:
                say(f"{result.start:8.2f} s  {result_text(result)}")
            if commander and (outcome := commander.obey(result.word)):
                outcome.add_done_callback(_report)
    return 0


def _from_file(recognizer: Recognizer, path: Path) -> Iterator[Result]:
    listener = Listener(recognizer)
    for block in read_blocks(path):
        yield from listener.push(block)
    yield from listener.finish()


def _from_microphone(recognizer: Recognizer, microphone: Microphone) -> Iterator[Result]:
    listener, heard_s, resumed_s = Listener(recognizer), 0.0, 0.0
    for event in microphone.events():
        if not isinstance(event, Status):
            heard_s += event.duration
            for result in listener.push(event):
                yield replace(result, start=result.start + resumed_s, end=result.end + resumed_s)
            microphone.unhurried = listener.segmenter.speaking_since is None
        elif event.state is State.UNAVAILABLE:
            raise AudioError(event.message)
        elif (
            event.state is State.WAITING
        ):  # a new stream: a half-heard word is dropped, and the clock goes on
            listener, resumed_s = Listener(recognizer), heard_s
        elif event.state is State.LIVE:
            note("Listening. Ctrl-C stops.")
        else:
            warn(event.message)


def _commander(vocabulary: Vocabulary, performer: Performer) -> Commander:
    if waiting := unapproved(vocabulary):
        warn(f"{counted(len(waiting), 'action')} will stay off until approved: see `wordwarp actions`.")
    elif not any(word.action for word in vocabulary.words()):
        warn("No word has an action yet: set one in the window, or with `wordwarp actions --set`.")
    return Commander(vocabulary, performer)


def _report(done: Future[Outcome]) -> None:
    outcome = done.result()
    (note if outcome.ok else warn)(outcome.message)
