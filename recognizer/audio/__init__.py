"""Sound in memory and in files."""

from recognizer.audio.channels import ChannelPicker
from recognizer.audio.clip import Audio, Span
from recognizer.audio.files import read_audio, read_blocks, write_wav

__all__ = ["Audio", "ChannelPicker", "Span", "read_audio", "read_blocks", "write_wav"]
