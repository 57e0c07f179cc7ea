"""`wordwarp model`: install, check or remove the second opinion."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app import second_opinion
from app.cli import options
from app.cli.errors import UsageError
from app.cli.output import print_json, progress_line, say
from app.second_opinion import DOWNLOAD_MB, KEPT_MB, MEGABYTE, State
from recognizer.shipped import whisper


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "model",
        "install, check or remove the second opinion",
        f"It is a part of Whisper, and is asked when an answer is in doubt. `install` downloads "
        f"{DOWNLOAD_MB} MB from {whisper.REPOSITORY} on Hugging Face, and keeps {KEPT_MB} MB in your data "
        "folder, or in $WORDWARP_MODELS.",
    )
    parser.add_argument("verb", choices=("install", "status", "remove"), help="what to do")
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="FOLDER",
        help=f"install from a folder that holds its {whisper.FILE}, with no download",
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.source and args.verb != "install":
        raise UsageError("--from goes only with install.")
    path, outcome = whisper.installed_file(), ""
    if args.verb == "install":
        outcome = f"The second opinion is {'now' if _install(args.source) else 'already'} installed: {path}"
    elif args.verb == "remove":
        outcome = f"Removed {path}" if second_opinion.remove() else "The second opinion was not installed."
    state = second_opinion.state()
    if args.json:
        print_json({"installed": state is State.INSTALLED, "state": state, "path": str(path)})
    else:
        say(outcome or second_opinion.describe(state))
    return int(state is State.DAMAGED)


def _install(source: Path | None) -> bool:
    label = "Megabytes checked" if source else "Megabytes downloaded"
    with _unwinding_when_terminated(), progress_line(label) as show:
        return second_opinion.install(source, lambda done, total: show(done // MEGABYTE, total // MEGABYTE))


@contextmanager
def _unwinding_when_terminated() -> Iterator[None]:
    """As Ctrl-C does, so that the unfinished download is deleted."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
