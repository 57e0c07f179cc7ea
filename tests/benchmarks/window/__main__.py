"""How quick and how light the window is:  python -m tests.benchmarks.window VOCABULARY [PART ...]

It works on copies of the vocabulary, on a private screen and a virtual microphone. Linux only.
"""

import argparse
import os
import shutil
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

from app import demo
from recognizer import folders
from recognizer.recognition import Recognizer
from recognizer.vocabulary import Vocabulary
from tests.benchmarks.window import inside, outside
from tests.benchmarks.window.product import REPOSITORY, Product, checked_out
from tests.benchmarks.window.witnesses import Screen
from tests.processes import x_server
from tests.sound_server import SoundServer

OUTSIDE = {part.__name__: part for part in (outside.launch, outside.idle, outside.latency)}
INSIDE = {part.__name__: part for part in (inside.frames, inside.health, inside.editing)}
LONGEST_RUN_S = 1800


def report(name, *values):
    print(f"{name:<56}", *(f"{value:<20}" for value in values), flush=True)


def parse():
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}", description=__doc__)
    parser.add_argument("vocabulary", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(OUTSIDE | INSIDE)}; or all")
    parser.add_argument("--beside", metavar="COMMIT", help=f"measure it too, in {', '.join(OUTSIDE)}")
    args = parser.parse_args()
    args.parts = set(args.parts or OUTSIDE | INSIDE)
    if unknown := args.parts.difference(OUTSIDE, INSIDE):
        parser.error(f"there is no part {min(unknown)}: choose from {', '.join(OUTSIDE | INSIDE)}")
    return args


def prepared(source, folder):
    """A copy with the demo's words added, and all that a first launch would compute and keep."""
    path = shutil.copy(source, folder / "prepared.wordwarp")
    with Vocabulary.open(path) as vocabulary:
        list(folders.enroll(vocabulary, demo.TAKES))
        recognizer = Recognizer(vocabulary)
        report("Vocabulary", f"{len(vocabulary.words()):,} words, {len(vocabulary.takes()):,} takes")
        report("Second opinion", "absent" if recognizer.engine.fullest is recognizer.engine else "installed")
        while recognizer.prepare_second_opinion():
            pass
    return path


def main():
    args = parse()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        os.environ.pop("WAYLAND_DISPLAY", None)
        os.environ["DISPLAY"] = stack.enter_context(x_server(size="1920x1080"))
        os.environ["QT_QPA_PLATFORM"] = "xcb"
        os.environ.update({f"XDG_{kind}_HOME": str(folder) for kind in ("CONFIG", "STATE", "CACHE")})
        path = prepared(args.vocabulary, folder)
        room = stack.enter_context(SoundServer(os.environ.__setitem__))
        room.hum(folder, seconds=LONGEST_RUN_S)

        if parts := [part for name, part in OUTSIDE.items() if name in args.parts]:
            products = {"this checkout": Product(REPOSITORY, folder / "this", path)}
            if args.beside:
                checkout = stack.enter_context(checked_out(args.beside, folder / "checkout"))
                products[args.beside] = Product(checkout, folder / "that", path)
                products[args.beside].run("recognize", min(demo.samples().values()))  # caches its features
            report("", *products)
            with closing(Screen()) as screen:
                for part in parts:
                    columns = [list(part(product, screen, room)) for product in products.values()]
                    for row in zip(*columns, strict=True):
                        report(row[0][0], *(value for _, value in row))

        if parts := [part for name, part in INSIDE.items() if name in args.parts]:
            with inside.listening(path, room) as user:
                for part in parts:
                    for row in part(user):
                        report(*row)


if __name__ == "__main__":
    main()
