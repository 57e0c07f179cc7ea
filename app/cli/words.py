"""`wordwarp words`: list, rename and remove words."""

from __future__ import annotations

import argparse
from pathlib import Path

from app.cli import options
from app.cli.output import print_json, print_table, say
from app.phrases import counted
from recognizer.errors import ConfigError
from recognizer.text import read_word_list
from recognizer.vocabulary import Vocabulary


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(subparsers, "words", "list, rename or remove a vocabulary's words")
    options.add_vocabulary(parser, optional=True)
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--rename", nargs=2, metavar=("WORD", "NEW"), help="give a word another name")
    change.add_argument(
        "--remove", action="append", metavar="WORD", help="delete a word and its takes, for good"
    )
    change.add_argument("--add-list", type=Path, metavar="FILE", help="add a list's words, to record later")
    change.add_argument(
        "--strictness",
        nargs=2,
        metavar=("WORD", "X"),
        help="give a word its own strictness: 0 to 1, or default",
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    with options.open_vocabulary(args) as vocabulary:
        report = _change(vocabulary, args)
        if args.json:
            for word in vocabulary.words():
                print_json({"word": word.name, "takes": len(word.take_ids), "strictness": word.strictness})
        elif report:
            say(report)
        else:
            _list(vocabulary)
    return 0


def _change(vocabulary: Vocabulary, args: argparse.Namespace) -> str | None:
    """Make the change that was asked for, if any, and say what it was."""
    if args.rename:
        vocabulary.rename_word(*args.rename)
        return "Renamed “{}” to “{}”.".format(*args.rename)
    if args.remove:
        with vocabulary.edit("Delete words"):
            for name in dict.fromkeys(args.remove):
                vocabulary.remove_word(name)
        return f"Removed {', '.join(f'“{name}”' for name in args.remove)}."
    if args.add_list:
        known = {word.name for word in vocabulary.words()}
        new = [name for name in read_word_list(args.add_list) if name not in known]
        with vocabulary.edit("Add words"):
            for name in new:
                vocabulary.add_word(name)
        return f"Added {counted(len(new), 'word')}."
    if args.strictness:
        name, text = args.strictness
        try:
            vocabulary.set_strictness(name, None if text == "default" else options.fraction(text))
        except argparse.ArgumentTypeError as error:
            raise ConfigError(f"The strictness {error}, nor “default”.") from error
        return f"The strictness of “{name}” is now {text}."
    return None


def _list(vocabulary: Vocabulary) -> None:
    words, takes = vocabulary.words(), vocabulary.takes()
    print_table(
        [
            (
                word.name,
                counted(len(word.take_ids), "take"),
                f"strictness {word.strictness}" * (word.strictness is not None),
            )
            for word in words
        ]
    )
    counter_examples = sum(take.word_id is None for take in takes)
    totals = [counted(len(words), "word"), counted(len(takes) - counter_examples, "take")]
    say(f"{', '.join(totals)} and {counted(counter_examples, 'counter-example')} in {vocabulary.path}")
