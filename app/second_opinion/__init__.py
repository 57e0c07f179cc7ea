"""Installing and removing the second opinion: the first layers of Whisper-base's encoder."""

from app.second_opinion.installation import (
    DOWNLOAD_MB,
    KEPT_MB,
    MEGABYTE,
    State,
    describe,
    has_file,
    install,
    remove,
    state,
    tidy,
)

__all__ = [
    "DOWNLOAD_MB",
    "KEPT_MB",
    "MEGABYTE",
    "State",
    "describe",
    "has_file",
    "install",
    "remove",
    "state",
    "tidy",
]
