"""`wordwarp evaluate`: each engine's accuracy on a vocabulary."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from app.cli import options
from app.cli.output import complain, print_json, print_table, progress_line, say, warn
from app.phrases import counted
from recognizer.engines import ENGINES, engine_named
from recognizer.errors import AudioError, VocabularyError
from recognizer.folders import find_takes
from recognizer.recognition import Recognizer
from recognizer.review.evaluation import Evaluation, evaluate_files, evaluate_takes, percentage

MOST_CONFUSIONS = 5  # for each engine in the table; JSON has them all


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "evaluate",
        "measure each engine on a vocabulary",
        "Each take is recognised as if it were not enrolled, or else each recording in FOLDER is. "
        "The exit status is 1 if a file could not be read.",
    )
    options.add_vocabulary(parser)
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        metavar="FOLDER",
        help="a subfolder of recordings for each word; words that are not enrolled should be rejected",
    )
    parser.add_argument("--engine", action="append", metavar="NAME", help="may be repeated (default: all)")
    options.add_strictness(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    engines = [engine_named(name) for name in dict.fromkeys(args.engine or ENGINES)]
    files = find_takes(args.folder) if args.folder else None
    evaluations = []
    with options.open_vocabulary(args) as vocabulary:
        most_takes = max((len(word.take_ids) for word in vocabulary.words()), default=0)
        if most_takes < (2 if files is None else 1):
            lack = "no word with two takes, so none can be left out" if most_takes else "no takes yet"
            raise VocabularyError(f"{vocabulary.path} has {lack}: add some with `wordwarp enroll`.")
        if files is not None and not any(files.values()):
            raise AudioError(f"{args.folder} has no recordings to test: put each word's in a subfolder.")
        for engine in engines:
            recognizer = Recognizer(vocabulary, engine, args.strictness)
            with progress_line(f"Testing {engine.name}") as progress:
                if files is None:
                    evaluations.append(evaluate_takes(recognizer, progress))
                else:
                    evaluations.append(evaluate_files(recognizer, files, progress))
            if args.json:
                print_json(_fields(evaluations[-1]))
    if not args.json:
        _print_report(evaluations)
    for error in evaluations[0].errors:
        complain(error)
    if untested := evaluations[0].untested:
        words = counted(len(untested), "word")
        warn(f"{words} went untested for want of a second take, such as “{untested[0]}”.")
    return 1 if evaluations[0].errors else 0


def _fields(evaluation: Evaluation) -> dict[str, Any]:
    figures = {
        "accuracy": evaluation.accuracy,
        "accepted": evaluation.accepted,
        "rejected": evaluation.rejected,
        "mistaken": evaluation.mistaken,
        "unknown_accepted": evaluation.unknown_accepted,
        "milliseconds": evaluation.milliseconds,
    }
    return {
        "engine": evaluation.engine,
        "known": len(evaluation.known),
        "unknown": len(evaluation.unknown),
        **{name: None if value is None else round(value, 4) for name, value in figures.items()},
        "confusions": [
            {"said": said, "nearest": nearest, "count": count}
            for said, nearest, count in evaluation.confusions()
        ],
        "untested": evaluation.untested,
        "errors": evaluation.errors,
    }


def _print_report(evaluations: list[Evaluation]) -> None:
    known, unknown = len(evaluations[0].known), len(evaluations[0].unknown)
    others = f", and {unknown:,} that should be rejected" if unknown else ""
    say(f"{counted(known, 'recording')} of enrolled words{others}")
    say("")
    rows = [["Engine", "Nearest right", "Accepted", "Rejected", "Mistaken", "Unknown accepted", "Time"]]
    for each in evaluations:
        shares = (each.accuracy, each.accepted, each.rejected, each.mistaken, each.unknown_accepted)
        rows.append([each.engine, *map(percentage, shares), f"{each.milliseconds or 0:.1f} ms"])
    print_table(rows if unknown else [[*row[:5], row[6]] for row in rows])
    for each in evaluations:
        if confusions := each.confusions():
            say("")
            say(f"Confused by {each.engine}:")
            for said, nearest, count in confusions[:MOST_CONFUSIONS]:
                say(f"  {count} x “{said}” " + ("as no speech" if nearest is None else f"as “{nearest}”"))
            if len(confusions) > MOST_CONFUSIONS:
                say(f"  and {len(confusions) - MOST_CONFUSIONS:,} more")
