"""Errors that a user can mend. Each message is one line that names the cause and the remedy."""


class WordwarpError(Exception):
    """Bad input of any kind; show the message and nothing else."""


class AudioError(WordwarpError):
    """A recording that cannot be read, written or used."""


class VocabularyError(WordwarpError):
    """A vocabulary that cannot be opened or changed."""


class ConfigError(WordwarpError):
    """A setting, option or configuration file that is wrong or unsupported."""
