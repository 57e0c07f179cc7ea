"""`wordwarp doctor`: what works on this computer, and how to mend the rest."""

import argparse
from dataclasses import asdict

from app.cli import options
from app.cli.output import print_json, say
from app.diagnostics.doctor import Verdict, examine


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "doctor",
        "check the display, microphone, model and keystrokes",
        "Stay quiet while it hears the room for a few seconds. The exit status is 1 if a check fails.",
    )
    parser.add_argument(
        "--device", metavar="NAME", help="part of a microphone's name (default: the window's)"
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    failed = False
    for finding in examine(args.device):
        failed |= finding.verdict is Verdict.FAILED
        if args.json:
            print_json(asdict(finding))
        else:
            say(f"{finding.verdict:8} {finding.check:11} {finding.message}")
    return int(failed)
