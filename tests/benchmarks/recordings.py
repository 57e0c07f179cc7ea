"""Check a folder of recordings against the manifest of those that the fits and the figures rest on.

docs/credits.md says where each comes from. A FLAC file is known by its samples, so that any lossless copy of
the source's file matches, and any other file by its bytes.
"""

import argparse
import hashlib
import sys
from pathlib import Path

import soundfile

from tests.corpora import CORPORA

MANIFEST = Path(__file__).with_suffix(".tsv")
UNUSED = ("README.md", "licences", "formats")
MOST_NAMED = 5


def fingerprint(file):
    try:
        data = (
            soundfile.read(file, dtype="int16")[0].astype("<i2").tobytes()
            if file.suffix == ".flac"
            else file.read_bytes()
        )
    except soundfile.SoundFileError:
        return "unreadable"
    return hashlib.sha256(data).hexdigest()[:12]


def listed(folder):
    """{path within the folder: fingerprint}"""
    files = {file.relative_to(folder): file for file in sorted(folder.rglob("*")) if file.is_file()}
    return {path.as_posix(): fingerprint(file) for path, file in files.items() if path.parts[0] not in UNUSED}


def main(arguments=None):
    parser = argparse.ArgumentParser("python -m tests.benchmarks.recordings", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=CORPORA, help="(%(default)s)")
    parser.add_argument("--manifest", type=Path, default=MANIFEST, help="(%(default)s)")
    parser.add_argument("--write", action="store_true", help="make the manifest from the folder")
    args = parser.parse_args(arguments)
    found = listed(args.folder)
    if args.write:
        args.manifest.write_text("".join(f"{path}\t{mark}\n" for path, mark in found.items()), "utf-8")
    wanted = dict(line.split("\t") for line in args.manifest.read_text("utf-8").splitlines())
    faults = {
        "missing": [path for path in wanted if path not in found],
        "different": [path for path in wanted if found.get(path, wanted[path]) != wanted[path]],
        "not in the manifest": [path for path in found if path not in wanted],
    }
    for fault, paths in faults.items():
        if paths:
            print(f"{len(paths)} {fault}:", ", ".join(paths[:MOST_NAMED]), "..." * (len(paths) > MOST_NAMED))
    print(f"{len(wanted.items() & found.items())} of {len(wanted)} files in {args.folder} match.")
    return int(any(faults.values()))


if __name__ == "__main__":
    sys.exit(main())
