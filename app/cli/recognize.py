"""`wordwarp recognize`: one word in each file."""

from __future__ import annotations

import argparse

from app.cli import options
from app.cli.output import complain, print_json, result_fields, result_text, say
from recognizer.audio import read_audio
from recognizer.errors import AudioError


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "recognize",
        "say which word each recording holds",
        "A rejection is a result like any other. The exit status is 1 if a file could not be read.",
    )
    options.add_vocabulary(parser)
    parser.add_argument("files", nargs="+", metavar="FILE", help="a recording of one word or phrase")
    options.add_json(parser)
    options.add_engine(parser)
    options.add_strictness(parser)


def run(args: argparse.Namespace) -> int:
    status = 0
    with options.open_recognizer(args) as recognizer:
        for file in args.files:
            try:
                result = recognizer.recognize(read_audio(file))
            except AudioError as error:
                status = 1
                if args.json:
                    print_json({"file": file, "error": str(error)})
                else:
                    complain(str(error))
            else:
                if args.json:
                    print_json({"file": file} | result_fields(result))
                else:
                    say(f"{file}: {result_text(result)}")
    return status
