"""`wordwarp devices`: the microphones."""

import argparse
from dataclasses import asdict

from app.cli import options
from app.cli.output import note, print_json, print_table
from app.phrases import counted
from app.sound.microphone import input_devices


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers, "devices", "list the microphones", "`listen --device` takes a name."
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    devices = input_devices()
    if not devices:
        note("No microphone is connected: plug one in, or run `wordwarp doctor`.")
    if args.json:
        for device in devices:
            print_json(asdict(device))
    else:
        print_table(
            [
                (
                    each.name,
                    each.host_api,
                    f"{each.rate} Hz",
                    counted(each.channels, "channel"),
                    "(default)" * each.default,
                )
                for each in devices
            ]
        )
    return 0
