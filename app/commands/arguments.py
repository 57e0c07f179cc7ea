"""A line that names a program, as its arguments."""

import re
import shlex
import sys

from app.commands.action import ActionError

_WINDOWS_PROGRAM = re.compile(r"""\s*["']?[A-Za-z]:\\""")
_QUOTED_OR_APOSTROPHE = re.compile(r""""[^"]*"|(?<=\w)(')|'[^']*'""")


def split_arguments(line: str, *, escapes: bool = False, system: str = sys.platform) -> tuple[str, ...]:
    """Split at spaces outside quotes. With `escapes`, a backslash quotes the next character, as in a shell.

    On Windows, and for a program on one of its drives, backslashes and apostrophes are parts of names.
    """
    if system == "win32" or _WINDOWS_PROGRAM.match(line):
        escapes = False
        line = _QUOTED_OR_APOSTROPHE.sub(lambda found: '"\'"' if found[1] else found[0], line)
    parts = shlex.shlex(line, posix=True)
    parts.whitespace_split, parts.commenters, parts.escape = True, "", "\\" * escapes
    try:
        return tuple(parts)
    except ValueError:
        raise ActionError("A quotation mark is not closed.") from None
