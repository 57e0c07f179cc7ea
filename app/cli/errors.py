"""What only the command line can get wrong."""

from recognizer.errors import WordwarpError


class UsageError(WordwarpError):
    """Wrong arguments that argparse cannot see to be wrong."""
