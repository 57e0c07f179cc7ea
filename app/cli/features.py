"""`wordwarp features`: what HTK's HCopy writes, or an engine's own features."""

from __future__ import annotations

import argparse
import io
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from app.cli import options
from app.cli.output import complain, say, warn
from recognizer import htk
from recognizer.audio import read_audio
from recognizer.audio.sources import is_recording
from recognizer.engines import ENGINES, engine_named
from recognizer.engines.engine import Engine
from recognizer.engines.options import options_of, tuned
from recognizer.errors import AudioError, ConfigError, WordwarpError
from recognizer.features.front_end import Features
from recognizer.limits import LONGEST_TAKE_S

Maker = Callable[[Path, Path], dict[Path, bytes]]  # from a source and a target, the files to write


def add_parser(subparsers: options.Subparsers) -> None:
    parser = options.add_command(
        subparsers,
        "features",
        "write a recording's features, as HTK's HCopy does or as an engine does",
        "The exit status is 1 if a source could not be converted; the others are still done.",
    )
    parser.add_argument("files", nargs="*", metavar="SOURCE TARGET", help="one or more pairs of files")
    parser.add_argument(
        "-C", dest="configs", action="append", metavar="CONFIG", help="an HTK configuration; later ones win"
    )
    parser.add_argument("-S", dest="script", metavar="SCRIPT", help="a text file of more pairs")
    parser.add_argument(
        "-T", dest="trace", type=int, default=0, metavar="N", help="1 names each file written"
    )
    parser.add_argument(
        "--engine", metavar="NAME", help=f"in place of -C: {', '.join(ENGINES)}; TARGET is .npy or .csv"
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="OPTION=VALUE", help="change an option of the engine"
    )


def run(args: argparse.Namespace) -> int:
    make, status = _maker(args), 0
    for source, target in _pairs(args):
        try:
            for path, data in make(source, target).items():
                _write(path, data, source)
                if args.trace:
                    say(f"{source} -> {path}")
        except WordwarpError as error:
            named = str(source) in str(error) or str(target) in str(error)
            complain(str(error) if named else f"{source}: {error}")
            status = 1
    return status


def _maker(args: argparse.Namespace) -> Maker:
    if bool(args.configs) == bool(args.engine) or (args.set and not args.engine):
        raise ConfigError("Give either -C CONFIG, for HTK's features, or --engine NAME with any --set.")
    if args.configs:
        return partial(_htk_file, htk.read_settings(*args.configs))
    engine = engine_named(args.engine)
    numeric = {option.name for option in options_of(engine) if option.bounds}
    pairs = (setting.partition("=")[::2] for setting in args.set)
    values = {name: _number(text) if name in numeric else text for name, text in pairs}
    return partial(_engine_files, tuned(engine, **values))


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text  # the option itself says what it takes


def _pairs(args: argparse.Namespace) -> list[tuple[Path, Path]]:
    names = args.files + (htk.read_script(args.script) if args.script else [])
    if "+" in names:
        raise ConfigError("Joining sources with + is not supported: give one source for each target.")
    if not names or len(names) % 2:
        raise ConfigError(
            f"Give a TARGET after each SOURCE, and quote names with spaces: found {len(names)}."
        )
    return [(Path(source), Path(target)) for source, target in zip(names[::2], names[1::2], strict=True)]


def _htk_file(settings: htk.Settings, source: Path, target: Path) -> dict[Path, bytes]:
    data = htk.read_source(source, settings)
    if isinstance(data, htk.Waveform) and data.doubt:
        warn(f"{source}: {data.doubt}")
    return {target: htk.encode(htk.convert(data, settings), settings)}


def _engine_files(engine: Engine, source: Path, target: Path) -> dict[Path, bytes]:
    """Streams differ in their frames, so each of several has a file of its own: TARGET.STREAM.npy."""
    encode = {".npy": _npy, ".csv": _csv}.get(target.suffix.lower())
    if encode is None:
        raise ConfigError(f"{target} must end in .npy or .csv.")
    utterance = engine.utterance(read_audio(source, longest_s=LONGEST_TAKE_S))
    if utterance is None:
        raise AudioError(f"The {engine.name} engine finds no speech in {source}: record it again.")
    streams = engine.suited_to(utterance.seconds).features(utterance)
    return {
        target.with_stem(f"{target.stem}.{name}") if len(streams) > 1 else target: encode(features)
        for name, features in streams.items()
    }


def _npy(features: Features) -> bytes:
    file = io.BytesIO()
    np.save(file, features.vectors)
    return file.getvalue()


def _csv(features: Features) -> bytes:
    file = io.BytesIO()
    header = ",".join(["time_s", *(f"v{n + 1}" for n in range(features.vectors.shape[1]))])
    np.savetxt(
        file, np.column_stack([features.times, features.vectors]), "%.9g", ",", header=header, comments=""
    )
    return file.getvalue()


def _write(target: Path, data: bytes, source: Path) -> None:
    try:
        # One slip of the shell, such as *.wav, would otherwise cost every second recording.
        if target.is_file() and (is_recording(target) or target.samefile(source)):
            raise ConfigError(f"{target} is a recording or its own source: name another target.")
        if target.exists() and not target.is_file():  # such as /dev/stdout, which must not be replaced
            target.write_bytes(data)
            return
        # Written aside first, so that no target is ever left half done.
        final = Path(os.path.realpath(target))
        draft = final.with_name(f".features-{os.getpid()}")
        try:
            draft.write_bytes(data)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ConfigError(f"Cannot write {target}: {error.strerror}.") from error
