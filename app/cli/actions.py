"""`wordwarp actions`: see, approve and set what words do."""

from __future__ import annotations

import argparse

from app.cli import options
from app.cli.output import print_json, print_table, say
from app.commands import Action, ActionError, Kind, approve, is_approved
from app.commands.arguments import split_arguments
from recognizer.errors import ConfigError
from recognizer.text import word_name
from recognizer.vocabulary import Vocabulary, Word


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "actions",
        "list, approve or set what words do",
        "An action that came from elsewhere stays off until you have read it here and approved it.",
    )
    options.add_vocabulary(parser, optional=True)
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--approve", action="append", metavar="WORD", help="allow this word's action")
    change.add_argument(
        "--set",
        nargs=2,
        metavar=("WORD", "ACTION"),
        help="set and approve an action: 'keys ctrl+s', 'type TEXT', 'open FILE_OR_URL', "
        "'run PROGRAM ARGUMENT...', pause, resume or toggle",
    )
    change.add_argument("--clear", metavar="WORD", help="remove this word's action")
    change.add_argument("--wake-word", metavar="WORD", help="act only just after this word; '' for none")
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    with options.open_vocabulary(args) as vocabulary:
        if args.set:
            _set(vocabulary, *args.set)
        if args.clear:
            vocabulary.set_action(args.clear, None)
        if args.wake_word is not None:
            vocabulary.set_wake_word(args.wake_word or None)
        if args.approve:
            _approve(vocabulary, args.approve)
        _list(vocabulary, args.json)
    return 0


def _set(vocabulary: Vocabulary, name: str, text: str) -> None:

    kind, _, rest = text.lstrip().partition(" ")
    if kind not in list(Kind):
        raise ConfigError(f"There is no action “{kind}”. Choose from: {', '.join(Kind)}.")
    try:
        arguments = split_arguments(rest, escapes=True) if kind == Kind.RUN else [rest] * bool(rest)
    except ActionError as error:
        raise ConfigError(f"Cannot split “{rest}” into arguments: close its quotation marks.") from error
    vocabulary.set_action(name, Action(Kind(kind), tuple(arguments)).to_json())
    _approve(vocabulary, [name])


def _approve(vocabulary: Vocabulary, names: list[str]) -> None:
    stored = {word.name: word.action for word in vocabulary.words()}
    actions = {}
    for name in map(word_name, names):
        if stored.get(name) is None:
            raise ConfigError(f"No word “{name}” has an action: `wordwarp actions` lists those that do.")
        actions[name] = Action.from_json(stored[name])
    for name, action in actions.items():
        approve(vocabulary, name, action)


def _list(vocabulary: Vocabulary, as_json: bool) -> None:
    words, wake_word = [word for word in vocabulary.words() if word.action is not None], vocabulary.wake_word
    described = [(word, *_describe(vocabulary, word)) for word in words]
    if as_json:
        for word, _, approved in described:
            print_json({"word": word.name, "action": word.action, "approved": approved})
        return
    print_table([(word.name, "approved" if ok else "NOT APPROVED", text) for word, text, ok in described])
    if not words:
        say("No word has an action.")
    if wake_word is not None:
        say(f"The wake word is “{wake_word}”.")
    if not all(approved for _, _, approved in described):
        say("Allow an action that you trust with --approve WORD.")


def _describe(vocabulary: Vocabulary, word: Word) -> tuple[str, bool]:
    try:
        action = Action.from_json(word.action)
    except ActionError as error:
        return str(error), False
    return str(action), is_approved(vocabulary, word.name, action)
