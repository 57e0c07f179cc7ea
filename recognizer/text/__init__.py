"""Text as people type and save it."""

from recognizer.text.files import read_text
from recognizer.text.names import word_name

__all__ = ["read_text", "word_name"]
