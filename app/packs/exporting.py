"""Words and their actions as a pack, with no recordings."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

from app.commands import Action, ActionError, Kind, Step
from app.packs.pack import LONGEST_TITLE, VERSION, PackError
from app.packs.reading import parse_pack


def write_pack(path: Path, actions: Mapping[str, Action], name: str = "") -> None:
    """To a new file, and only if it can be read back. With no `name`, it takes the file's."""
    try:
        words = {word: _entry(word, action) for word, action in actions.items()}
        text = tomli_w.dumps({"version": VERSION, "name": name or path.stem[:LONGEST_TITLE], "words": words})
        data = text.replace("\ufeff", "\\uFEFF").encode()  # or it would be read as a byte-order mark
        parse_pack(text)
        _create(path, data)
    except PackError as error:
        raise PackError(f"{path} was not written. {error}") from None
    except UnicodeEncodeError:
        raise PackError(f"{path} was not written. Its name or a step is not valid Unicode.") from None
    except FileExistsError:
        raise PackError(f"{path} already exists. Choose another name.") from None
    except OSError as error:
        raise PackError(f"Cannot write {path}: {error.strerror}.") from error


def _create(path: Path, data: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(data)
    except BaseException:  # cut between two words, it would pass for a whole pack
        path.unlink()
        raise


def _entry(word: str, action: Action) -> dict[str, Any]:
    limits = {"only_in": action.only_in, "only_in_mode": action.only_in_mode}
    steps = [_written(word, step) for step in action.steps]
    return {"steps": steps} | {key: limit for key, limit in limits.items() if limit}


def _written(word: str, step: Step) -> str:
    """As the command line writes it."""
    spellings = [" ".join(step.arguments)]
    if step.kind is Kind.RUN:  # on Windows an apostrophe may be part of a name
        spellings = [shlex.join(step.arguments), " ".join(f'"{each}"' for each in step.arguments)]
    for spelling in spellings:
        text = f"{step.kind} {spelling}" if spelling else step.kind.value
        with suppress(ActionError):
            if str(Step.parse(text)) == str(step):
                return text
    raise PackError(
        f"The step “{step}” of “{word}” has no written form. Set it again, or leave the word out."
    )
