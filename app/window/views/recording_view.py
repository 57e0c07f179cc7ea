"""What the Alignment and Features views share: a chosen recording to show, play and export."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app.window.views.controls import Playback, PlayButton
from app.window.views.pictures import picture
from app.window.views.plots import Canvas
from app.window.views.sources import Key, Source, SourcePicker, list_sources
from app.window.views.view import History, View
from recognizer.recognition import Result
from recognizer.vocabulary import Vocabulary


class RecordingView(View):
    """Until a recording is chosen, it shows the latest utterance, or else the first take."""

    def __init__(self, accessible_name: str, empty: str, picker_name: str) -> None:
        super().__init__(accessible_name, empty)
        self._chosen: Key | None = None
        self.playback = Playback(self)
        self.picker = SourcePicker(picker_name)
        self.picker.picked.connect(self._choose)
        self.play_button = PlayButton(f"Play the {picker_name.lower()}", self.playback)
        self.tasks.failed.connect(self.clear)

    def show_take(self, take_id: int) -> None:
        self._choose(take_id)

    def show_result(self, result: Result) -> None:
        if all(result is not known for _, known in self.history):
            self.history = (("just now", result), *self.history)
        self._choose(result)

    def set_history(self, history: History) -> None:
        super().set_history(history)
        vocabulary, history = self.vocabulary, self.history
        if self._chosen is None or vocabulary is None or self.busy or not self.isVisible():
            self.invalidate()
        else:  # only the lists change: a drag or a zoom under way is left alone
            self.tasks.run(lambda _: list_sources(vocabulary, history), self._relisted, key="reload")

    def set_play_position(self, seconds: float | None) -> None:
        self.playback.follow(seconds)

    def forget(self) -> None:
        self._chosen = None

    def reload(self, vocabulary: Vocabulary) -> None:
        history = self.history
        self.tasks.run(
            lambda _: list_sources(vocabulary, history), partial(self._listed, vocabulary), key="reload"
        )

    def load(self, vocabulary: Vocabulary, sources: dict[Key, Source], chosen: Key) -> None:
        """Start the job, under the key "reload", that shows the chosen recording."""
        raise NotImplementedError

    def offer(self, sources: dict[Key, Source], chosen: Key) -> None:
        self.picker.offer(sources, chosen)

    def clear(self) -> None:
        """Drop the recording on show: there is none, or it could not be read."""
        raise NotImplementedError

    def export_picture(self, canvas: Canvas, path: Path) -> None:
        content = picture(canvas, path.suffix.lower())
        self.save(path, lambda target: target.write_bytes(content))

    def save(self, path: Path, write: Callable[[Path], object]) -> None:
        self.tasks.run(
            lambda _: write(path),
            lambda _: self.readout.setText(f"Saved {path}"),
            failed=lambda cause: self.readout.setText(f"Not saved; choose another folder. {cause}"),
        )

    def _choose(self, key: Key | None) -> None:
        self._chosen = key
        self.invalidate()

    def _listed(self, vocabulary: Vocabulary, sources: dict[Key, Source]) -> None:
        self.controls.setVisible(bool(sources))
        if not sources:
            self.clear()
            self.show_notice(self.empty)
            return
        chosen = self._chosen if self._chosen is not None and self._chosen in sources else next(iter(sources))
        self.offer(sources, chosen)
        self.load(vocabulary, sources, chosen)

    def _relisted(self, sources: dict[Key, Source]) -> None:
        if self._chosen is not None and self._chosen in sources:
            self.offer(sources, self._chosen)
        else:
            self.invalidate()
