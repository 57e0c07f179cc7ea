"""What can go wrong in installing."""

from recognizer.errors import WordwarpError


class InstallError(WordwarpError):
    """The second opinion cannot be fetched, kept or removed. Whatever was installed is as it was."""
