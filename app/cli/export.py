"""`wordwarp export`: a vocabulary as WAV files."""

import argparse
from pathlib import Path

from app.cli import options
from app.cli.output import progress_line, say
from app.phrases import counted
from recognizer.folders import export


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "export",
        "write a vocabulary as a folder of WAV files",
        "`enroll` reads it back unchanged.",
    )
    options.add_vocabulary(parser)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")


def run(args: argparse.Namespace) -> int:
    with options.open_vocabulary(args) as vocabulary, progress_line("Exporting") as progress:
        written = export(vocabulary, args.folder, progress)
    say(f"Exported {counted(written, 'recording')} to {args.folder}")
    return 0
