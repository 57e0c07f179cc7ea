"""Lay out the public recordings for the scorers. It downloads nothing, and uses the sources that it finds."""

import argparse
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from soundfile import SoundFileError

from tests.benchmarks.recordings.files import Unusable
from tests.benchmarks.recordings.sources import SOURCES
from tests.corpora import LAID_OUT


def listing(names):
    return "\n".join(f"  {name}/, for {SOURCES[name].gives}\n      {SOURCES[name].where}" for name in names)


def lay_out(source, into):
    """Whole or not at all, as a part of a corpus would be scored without complaint."""
    with TemporaryDirectory() as scratch:
        SOURCES[source.name].lay_out(source, Path(scratch))
        for folder in Path(scratch).iterdir():
            shutil.copytree(folder, into / folder.name, dirs_exist_ok=True)


def main(arguments=None):
    parser = argparse.ArgumentParser(
        "python -m tests.benchmarks.recordings",
        description=__doc__,
        epilog=f"The folders that it looks for in SOURCES, and where to get each:\n{listing(SOURCES)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("sources", type=Path, metavar="SOURCES", help="a folder of clones and unpacked downloads")
    add("--into", type=Path, default=LAID_OUT, metavar="FOLDER", help="(%(default)s)")
    args = parser.parse_args(arguments)

    present, failed = [name for name in SOURCES if (args.sources / name).is_dir()], False
    for name in present:
        try:
            lay_out(args.sources / name, args.into)
            print(f"Laid out {SOURCES[name].gives} in {args.into}", flush=True)
        except (Unusable, SoundFileError, OSError) as error:
            print(f"Could not lay out {name}: {error}\n{listing([name])}", flush=True)
            failed = True
    if absent := [name for name in SOURCES if name not in present]:
        print(f"Missing from {args.sources}:\n{listing(absent)}")
    return int(failed or not present)
