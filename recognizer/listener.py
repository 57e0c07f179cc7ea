"""From a stream of blocks to results."""

from recognizer.audio import Audio, Span
from recognizer.audio.utterance import Utterance
from recognizer.endpoints.rule import PHRASE_PAUSE_S
from recognizer.endpoints.segmenter import Segmenter
from recognizer.recognition import Recognizer, Result

SLOWEST = 1.4  # how much longer than its longest take a phrase may be said
MOST_PARTS = 4


class Listener:
    """Listens to one input, microphone or file, with the recogniser's present engine.

    A word is reported as soon as it ends. A rejected utterance may be only the start of a phrase,
    so it is held for a moment and tried again together with what follows.
    """

    def __init__(self, recognizer: Recognizer) -> None:
        self.recognizer = recognizer
        self.segmenter = Segmenter(recognizer.engine.endpoints)
        self._held: list[Result] = []
        self._prepared: Result | None = None

    def push(self, block: Audio) -> list[Result]:
        """The results that this block completes, in order."""
        results = [result for utterance in self.segmenter.push(block) for result in self._hear(utterance)]
        if self.segmenter.expected:  # use the closing pause, so that nothing is left to do when it ends
            self._prepared = self._recognized(self.segmenter.expected)
        return results + self._release(self.segmenter.next_start)

    def finish(self) -> list[Result]:
        results = [result for utterance in self.segmenter.finish() for result in self._hear(utterance)]
        return results + self._release(float("inf"))

    def _recognized(self, utterance: Utterance) -> Result:
        if self._prepared and self._prepared.utterance is utterance:
            return self._prepared
        return self.recognizer.recognize(utterance)

    def _hear(self, utterance: Utterance) -> list[Result]:
        best = alone = self._recognized(utterance)
        released, parts_before = self._release(alone.start), len(self._held)
        for index, part in enumerate(self._held):
            if alone.end - part.start <= self._longest_s():
                joined = self.recognizer.recognize(self.segmenter.cut(Span(part.start, alone.end)))
                if joined.word is not None and joined.confidence > best.confidence:
                    best, parts_before = joined, index
        if best.word is None:
            self._held.append(alone)
            return released
        before, self._held = self._held[:parts_before], []
        return [*released, *before, best]

    def _release(self, next_start: float) -> list[Result]:
        """The held rejections that speech from `next_start` on could not complete."""
        released = []
        while self._held and (
            next_start - self._held[-1].end > PHRASE_PAUSE_S
            or next_start - self._held[0].start > self._longest_s()
            or len(self._held) >= MOST_PARTS
        ):
            released.append(self._held.pop(0))
        return released

    def _longest_s(self) -> float:
        return SLOWEST * self.recognizer.longest_word_s
