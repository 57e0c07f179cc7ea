"""Calling a system's C libraries."""

from collections.abc import Mapping, Sequence
from typing import Any


def declare(library: Any, signatures: Mapping[str, Sequence[Any]]) -> None:
    """Each function's types: the result's, then the arguments'."""
    for name, (result, *arguments) in signatures.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
