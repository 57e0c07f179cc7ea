"""Score Wordwarp on the public recordings. Exits with 1 if a figure misses its target or has no result."""

import argparse
import os
import shlex
from pathlib import Path
from tempfile import TemporaryDirectory

from recognizer import ENGINES
from recognizer.shipped.whisper import installed_file
from tests.benchmarks.score.bench import Bench
from tests.benchmarks.score.corpora import Corpora, Missing
from tests.benchmarks.score.product import THIS_CHECKOUT, Failure, Product
from tests.benchmarks.score.suites import SUITES
from tests.corpora import CORPORA


def count(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def parser():
    parser = argparse.ArgumentParser("python -m tests.benchmarks.score", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE", help=", ".join(SUITES))
    add("--corpora", type=Path, default=CORPORA, metavar="FOLDER", help="the recordings (%(default)s)")
    add("--speakers", type=count, default=99, metavar="N", help="at most so many from each corpus")
    add("--engine", choices=ENGINES, help="in place of the default")
    add("--no-second-opinion", action="store_true", help="as if it were not installed")
    product = parser.add_mutually_exclusive_group().add_argument
    product("--command", type=shlex.split, default=THIS_CHECKOUT, help="starts another copy of Wordwarp")
    product(
        "--held-out",
        action="store_true",
        help="use the judges fitted without each corpus, and only talk and music that no fit heard",
    )
    return parser


def scored(bench, suite):
    """A line for each figure, and whether it meets its target. A part that cannot run stops no other."""
    for part in SUITES[suite].parts:
        try:
            figures = part(bench)
        except (Missing, Failure) as error:
            yield f"{suite}: no result. {error}", False
            continue
        for name, value in figures.items():
            target = SUITES[suite].targets[name]
            met = target.is_met_by(round(value, 6))  # a sum of floats may overshoot a target that it equals
            yield f"{suite}: {name} {value:.1f}" + ("" if met else f" (needs {target})"), met


def main(arguments=None):
    args = parser().parse_args(arguments)
    with TemporaryDirectory() as empty:
        environment = os.environ | ({"WORDWARP_MODELS": empty} if args.no_second_opinion else {})
        second = installed_file().exists() and not args.no_second_opinion
        print("With" if second else "Without", "the second opinion" + "; held out" * args.held_out)
        product = Product(args.command, args.engine, environment)
        bench = Bench(product, Corpora(args.corpora.resolve()), args.speakers, args.held_out)
        summary = []
        for suite in args.suites:
            print(suite, flush=True)
            summary += scored(bench, suite)
    print(*(line for line, _ in summary), sep="\n")
    return int(not all(met for _, met in summary))
