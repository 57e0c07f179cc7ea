"""Vocabularies as folders: a subfolder for each word, and an audio file for each take."""

from recognizer.folders.enrolling import Enrolled, enroll, enroll_files
from recognizer.folders.exporting import export
from recognizer.folders.layout import Source, find_sources, find_takes, recordings_in

__all__ = [
    "Enrolled",
    "Source",
    "enroll",
    "enroll_files",
    "export",
    "find_sources",
    "find_takes",
    "recordings_in",
]
