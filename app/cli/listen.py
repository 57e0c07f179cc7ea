"""`wordwarp listen`: every word in a stream."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import AbstractContextManager, ExitStack, nullcontext
from functools import partial
from pathlib import Path

from app.cli import options
from app.cli.output import note, print_json, result_fields, result_text, say, warn
from app.cli.recordings import add_rate
from app.cli.steering import Steering
from app.commands import Outcome, unapproved
from app.desktop.signals import before_a_signal_ends_us
from app.hands_free import HandsFree
from app.hearing.loop import Hearing
from app.hearing.pacing import Pace
from app.hearing.pause import LONGEST_S, SHORTEST_S, USUAL_S, with_pause
from app.hearing.preparation import prepare_a_little
from app.hearing.purposes import Answer, listening
from app.hearing.sources import Recorded, Source
from app.phrases import counted
from app.settings import Settings
from app.sound.microphone import Microphone, State, Status, find_device
from recognizer.audio import read_blocks
from recognizer.engines import engine_named
from recognizer.errors import AudioError, ConfigError
from recognizer.recognition import Recognizer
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
        "--input",
        type=Path,
        metavar="FILE",
        help="a recording of any length, a pipe, or - for standard input",
    )
    source.add_argument(
        "--device", metavar="NAME", help="part of a microphone's name (default: the window's)"
    )
    add_rate(parser)
    parser.add_argument("--act", action="store_true", help="carry out each accepted word's approved action")
    parser.add_argument(
        "--no-overlay", action="store_true", help="with --act, show only the grid and help on the screen"
    )
    parser.add_argument("--sounds", action="store_true", help="with --act, confirm commands and rejections")
    parser.add_argument(
        "--pause",
        type=partial(options.number, SHORTEST_S, LONGEST_S),
        metavar="SECONDS",
        help=f"the pause that ends a command: up to {LONGEST_S:g}, for slow speech (default: {USUAL_S:g})",
    )
    options.add_json(parser)
    options.add_engine(parser)
    options.add_strictness(parser)


def run(args: argparse.Namespace) -> int:
    if args.rate and not args.input:
        raise ConfigError("--rate is for --input: leave it out, since a microphone is heard at its own rate.")
    if args.sounds and not args.act:
        raise ConfigError("--sounds confirms what is carried out: add --act, or leave it out.")
    engine = engine_named(args.engine)
    if args.pause is not None:
        engine = with_pause(engine, args.pause)
    with ExitStack() as stack:
        recognizer = stack.enter_context(options.open_recognizer(args, engine))
        source = stack.enter_context(_source(args))
        answered, idle = partial(_print, as_json=args.json), partial(prepare_a_little, recognizer)
        if args.act:
            _obey(recognizer, source, answered, idle, args)
        elif source.finite:  # a pedal must not cost a transcript its words
            Hearing(source, listening(recognizer, answered), status=_report_status, idle=idle).run()
        else:
            steering = Steering(recognizer, _report_status)
            steering.run(Hearing(source, steering.purpose(answered), status=steering.follow, idle=idle))
    return 0


def _obey(
    recognizer: Recognizer,
    source: Source,
    answered: Callable[[list[Answer]], None],
    idle: Callable[[], object],
    args: argparse.Namespace,
) -> None:
    _warn_of_idle_actions(recognizer.vocabulary)
    pace = Pace()
    hands_free = HandsFree(recognizer.vocabulary, pace.now if source.finite else source.now, trouble=warn)
    feedback, settings = hands_free.feedback, Settings.load()
    feedback.configure(
        listening=True,
        overlay=settings.overlay and not args.no_overlay,
        sounds=args.sounds or (settings.sounds and not source.finite),
        theme=settings.theme,
    )
    steering = Steering(recognizer, _report_status, hands_free)
    purpose = steering.purpose(answered)
    if source.finite:
        purpose = pace.keeping(purpose, hands_free.performer.is_idle_within)
    hearing = Hearing(source, purpose, status=steering.follow, cues=feedback.cues, idle=idle)
    with before_a_signal_ends_us(hands_free.close), hands_free:
        steering.run(hearing, talk_key="" if source.finite else settings.talk_key)


def _source(args: argparse.Namespace) -> AbstractContextManager[Source]:
    if args.input:
        return nullcontext(Recorded(read_blocks(args.input, rate=args.rate, warn=warn)))
    return Microphone(find_device(args.device) if args.device else Settings.load().microphone)


def _print(answers: list[Answer], *, as_json: bool) -> None:
    for result, outcome in answers:
        if as_json:
            print_json(result_fields(result))
        else:
            say(f"{result.start:8.2f} s  {result_text(result)}")
        if outcome:
            outcome.add_done_callback(_report_outcome)


def _report_status(status: Status) -> None:
    if status.state is State.UNAVAILABLE:
        raise AudioError(status.message)
    if status.state is State.LIVE:
        note("Listening. Ctrl-C stops.")
    elif status.state is not State.WAITING:
        warn(status.message)


def _warn_of_idle_actions(vocabulary: Vocabulary) -> None:
    if waiting := unapproved(vocabulary):
        warn(f"{counted(len(waiting), 'action')} will stay off until approved: see `wordwarp actions`.")
    elif not any(word.action for word in vocabulary.words()):
        warn("No word has an action yet: set one in the window, or with `wordwarp actions --set`.")


def _report_outcome(done: Future[Outcome]) -> None:
    outcome = done.result()
    (note if outcome.ok else warn)(outcome.message)
