"""Sound in memory and in files."""

from recognizer.audio.clip import Audio, Span

__all__ = ["Audio", "Span"]
