"""From an utterance, or a whole breath, to results."""

from recognizer.recognition.recognizer import Recognizer
from recognizer.recognition.results import Candidate, Chain, Result

__all__ = ["Candidate", "Chain", "Recognizer", "Result"]
