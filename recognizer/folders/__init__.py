"""Vocabularies as folders: a subfolder for each word, and an audio file for each take."""

from recognizer.folders.enrolling import Enrolled, enroll
from recognizer.folders.exporting import export
from recognizer.folders.layout import Source, find_takes, recordings_in

__all__ = ["Enrolled", "Source", "enroll", "export", "find_takes", "recordings_in"]
