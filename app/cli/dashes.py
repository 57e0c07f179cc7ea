"""A word may begin with a dash, which argparse takes for an option wherever it stands."""

import argparse

_SHIELD = "\0"  # no real argument can hold one


def parse(parser: argparse.ArgumentParser, arguments: list[str]) -> argparse.Namespace:
    """What follows an option as its value is one, unless it is the name of another option."""
    options, shielded, awaited = parser._option_string_actions, [], 0
    for argument in arguments:
        is_value = awaited > 0 and argument.partition("=")[0] not in options
        if awaited and not is_value:  # newer releases of argparse would take it for the value
            parser.error(f"a value is missing before {argument}")
        shielded.append(_SHIELD + argument if is_value and argument.startswith("-") else argument)
        awaited = awaited - 1 if is_value else _words_taken(options.get(argument))
    # Intermixed, so that an option may come before, between or after the files.
    args = parser.parse_intermixed_args(shielded)
    return argparse.Namespace(**{name: _bared(value) for name, value in vars(args).items()})


def _words_taken(option: argparse.Action | None) -> int:
    """Numbers, paths and choices are converted or checked by argparse, which must see them as they are."""
    if option is None or option.type or option.choices:
        return 0
    return option.nargs if isinstance(option.nargs, int) else int(option.nargs is None)


def _bared(value: object) -> object:
    if isinstance(value, list):
        return [_bared(each) for each in value]
    return value.removeprefix(_SHIELD) if isinstance(value, str) else value
