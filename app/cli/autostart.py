"""`wordwarp autostart`: start at login."""

import argparse

from app.cli import options
from app.cli.output import print_json, say
from app.desktop import login


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "autostart",
        "start Wordwarp when you log in",
        "It starts in the tray, where there is one.",
    )
    parser.add_argument("switch", nargs="?", choices=["on", "off"], help="(default: say which it is)")
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.switch:
        login.start_at_login(args.switch == "on")
    is_on = login.starts_at_login()
    if args.json:
        print_json({"autostart": is_on})
    else:
        say(f"Wordwarp {'starts' if is_on else 'does not start'} when you log in.")
    return 0
