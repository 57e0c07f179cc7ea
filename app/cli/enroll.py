"""`wordwarp enroll`: add recordings to a vocabulary."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from app.cli import options
from app.cli.output import complain, progress_line, say, warn
from app.phrases import counted
from recognizer import folders
from recognizer.audio import read_audio
from recognizer.audio.sources import is_recording
from recognizer.errors import AudioError
from recognizer.folders import Enrolled, Source, find_sources, recordings_in
from recognizer.limits import LONGEST_TAKE_S
from recognizer.recognition import Recognizer
from recognizer.review.checks import check_closeness, check_siblings, check_take
from recognizer.text import word_name
from recognizer.vocabulary import Vocabulary

MOST_WORDS_COMPARED = 200  # each costs a recognition or two


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "enroll",
        "add a folder of recordings to a vocabulary",
        "Each subfolder is a word, and each audio file in it a take. The vocabulary is created if need be. "
        "A take that it already holds is passed over; a doubtful one is kept, with a warning.",
    )
    options.add_vocabulary(parser)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="a folder of subfolders")
    loose = parser.add_mutually_exclusive_group()
    loose.add_argument(
        "--word", metavar="NAME", help="take files, or folders of files, as takes of this word"
    )
    loose.add_argument(
        "--counter-examples", action="store_true", help="take them as sounds that are no command"
    )
    parser.add_argument("--verbose", action="store_true", help="name each take as soon as it is saved")


def run(args: argparse.Namespace) -> int:

    loose = args.word is not None or args.counter_examples
    sources = _loose(args.paths, args.word) if loose else [*chain(*map(_in_subfolders, args.paths))]
    if sources and not args.vocabulary.exists() and (errors := _errors_if_all_fail(sources)):
        for error in errors:
            complain(error)
        return 1
    with Vocabulary.open(args.vocabulary, create=True) as vocabulary:
        recognizer = Recognizer(vocabulary)
        if loose:
            files: Iterable[Enrolled] = folders.enroll_files(vocabulary, sources)
        else:
            files = chain.from_iterable(folders.enroll(vocabulary, folder) for folder in args.paths)
        added, failed = _report_each(recognizer, files, len(sources), args.verbose)
        with progress_line("Preparing templates") as progress:
            recognizer.refresh(progress)
        _compare_words(recognizer, added)
        say(_summary(recognizer, len(added), len(sources) - len(added) - failed, failed))
    return 1 if failed else 0


def _in_subfolders(folder: Path) -> list[Source]:
    if folder.is_file() and is_recording(folder):
        raise AudioError(f"{folder} is a recording, not a folder: say which word it is with --word NAME.")
    sources = find_sources(folder)
    if strays := recordings_in(folder):
        warn(f"{folder}: passing over {counted(len(strays), 'recording')} in no word's subfolder.")
    return sources


def _loose(paths: list[Path], word: str | None) -> list[Source]:
    name = None if word is None else word_name(word)
    files = [file for path in paths for file in (recordings_in(path) if path.is_dir() else [path])]
    if not files:
        raise AudioError(f"{paths[0]} holds no recordings: name the files, or the folder that they are in.")
    return [Source(file, name) for file in dict.fromkeys(files)]


def _errors_if_all_fail(sources: list[Source]) -> list[str]:
    """Looked at first, so that a failed enrolment leaves no empty vocabulary behind."""
    errors = []
    for source in sources:
        try:
            if not source.path.is_fifo():  # a pipe can be read only once
                read_audio(source.path, longest_s=LONGEST_TAKE_S)
        except AudioError as error:
            errors.append(str(error))
        else:
            return []
    return errors


def _report_each(
    recognizer: Recognizer, files: Iterable[Enrolled], total: int, verbose: bool
) -> tuple[dict[int, Path], int]:
    """The file of each take that was added, by its id, and the number of files that failed."""
    added, failed = {}, 0
    with progress_line("Enrolling") as progress:
        for done, file in enumerate(files, 1):
            if file.error:
                complain(file.error)
                failed += 1
            elif file.take and file.audio:
                added[file.take.id] = file.path
                if verbose:
                    say(f"Saved {file.path}")
                utterance = recognizer.locator.utterance(recognizer.engine, file.take, file.audio)
                for problem in check_take(file.audio, utterance) if file.word else ():
                    warn(f"{file.path}: {problem.message}")
            if not verbose:
                progress(done, total)
    return added, failed


def _compare_words(recognizer: Recognizer, added: dict[int, Path]) -> None:
    words = [word for word in recognizer.vocabulary.words() if added.keys() & word.take_ids]
    thorough = len(words) <= MOST_WORDS_COMPARED
    with progress_line("Comparing words") as progress:
        for done, word in enumerate(words):
            progress(done, len(words))
            for take_id, odd in check_siblings(recognizer, word).items():
                if take_id in added:
                    warn(f"{added[take_id]}: {odd.message}")
            if thorough and (close := check_closeness(recognizer, word)):
                warn(f"“{word.name}”: {close.message}")
    if not thorough:
        warn("So many new words were not compared with each other: `wordwarp evaluate` shows any confusions.")


def _summary(recognizer: Recognizer, added: int, repeated: int, failed: int) -> str:
    words = recognizer.vocabulary.words()
    others = f", {repeated:,} already there" * bool(repeated) + f", {failed:,} unreadable" * bool(failed)
    size = f"{counted(len(words), 'word')} and {counted(sum(len(word.take_ids) for word in words), 'take')}"
    return f"Added {counted(added, 'recording')}{others}. {recognizer.vocabulary.path} has {size}."
