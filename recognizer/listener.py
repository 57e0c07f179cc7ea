"""From a stream of blocks to results."""

from recognizer.audio import Audio
from recognizer.endpoints.segmenter import Segmenter
from recognizer.recognition import Recognizer, Result


class Listener:
    """Listens to one input, microphone or file, with the recogniser's present engine."""

    def __init__(self, recognizer: Recognizer) -> None:
        self.recognizer = recognizer
        self.segmenter = Segmenter(recognizer.engine.endpoints)

    def push(self, block: Audio) -> list[Result]:
        """A result for each utterance that ended in this block."""
        return [self.recognizer.recognize(utterance) for utterance in self.segmenter.push(block)]

    def finish(self) -> list[Result]:
        return [self.recognizer.recognize(utterance) for utterance in self.segmenter.finish()]
