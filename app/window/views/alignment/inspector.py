"""The Alignment view: choose two recordings, a stream and a figure."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QVBoxLayout

from app.comparison import main_stream, path_costs, write_path
from app.window.views.alignment.inspection import Inspection, inspect
from app.window.views.alignment.matrix import MatrixFigure
from app.window.views.alignment.parts import PathFigure
from app.window.views.alignment.rivals import RivalsFigure, verdict
from app.window.views.alignment.ties import TiesFigure
from app.window.views.controls import ExportButton, PlayButton, Switch
from app.window.views.recording_view import RecordingView
from app.window.views.sources import Key, Source, SourcePicker
from app.window.views.text import plain_label
from app.window.views.view import row
from recognizer.recognition import Recognizer, Result
from recognizer.vocabulary import Vocabulary

FIGURES: dict[str, Callable[[], PathFigure]] = {
    "Matrix": MatrixFigure,
    "Tie lines": TiesFigure,
    "Why this word?": RivalsFigure,
}
MATRIX, TIES, RIVALS = range(3)
EMPTY = """Nothing to align yet.

Record two takes, or say a word while listening,
to see how one is warped onto the other."""


class AlignmentView(RecordingView):
    def __init__(self) -> None:
        super().__init__("Alignment", EMPTY, "First recording")
        self.inspection: Inspection | None = None
        self._second: Key | None = None  # None is the nearest take
        self._recognizer: Recognizer | None = None  # only the worker calls it
        self._figures: dict[int, PathFigure] = {}

        self.second_picker = SourcePicker("Second recording", automatic="its nearest take")
        self.second_picker.picked.connect(self._choose_second)
        self.play_second = PlayButton("Play the second recording", self.playback)
        self.play_rival = PlayButton("Play the runner-up", self.playback, "Runner-up")
        self.play_rival.hide()
        for button in (self.play_button, self.play_second, self.play_rival):
            button.reached.connect(partial(self._follow, button))
        self.switch = Switch("Figure", list(FIGURES))
        self.switch.switched.connect(self._switch)
        self.streams = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.streams.setAccessibleName("Stream")
        self.streams.setToolTip("The stream: which of the engine's kinds of feature is aligned")
        self.streams.activated.connect(self._draw)
        self.accumulated = QCheckBox("Accumulated")
        self.accumulated.setToolTip("Show the cost of the best path to each cell, not of the cell alone")
        self.accumulated.toggled.connect(self._draw)
        kinds = {".png": "Picture as PNG", ".svg": "Picture as SVG", ".csv": "Path as CSV"}
        self.export_button = ExportButton("alignment", kinds, self.export)
        self.verdict = plain_label(wrap=True)
        self.verdict.hide()

        first, second = (self.picker, self.play_button), (self.second_picker, self.play_second)
        rows = QVBoxLayout(self.controls)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addLayout(
            row(*first, plain_label("against"), *second, self.play_rival, wide=(first[0], second[0]))
        )
        rows.addLayout(row(self.switch, None, self.streams, self.accumulated, self.export_button))
        rows.addWidget(self.verdict)

    @property
    def figure(self) -> PathFigure:
        """The chosen figure. Each is built when first wanted, since plots are slow to make."""
        index = self.switch.index
        if index not in self._figures:
            self._figures[index] = list(FIGURES.values())[index]()
            self._figures[index].moved.connect(self._read_out)
        return self._figures[index]

    def show_take(self, take_id: int) -> None:
        self._second = None
        super().show_take(take_id)

    def show_result(self, result: Result) -> None:
        self._second = None
        super().show_result(result)

    def explain(self, result: Result) -> None:
        self.show_result(result)
        self.switch.buttons[RIVALS].setChecked(True)

    def compare_takes(self, first: int, second: int) -> None:
        self.show_take(first)
        self._choose_second(second)

    def export(self, path: Path) -> None:
        if path.suffix.lower() == ".csv":
            self.save(path, partial(write_path, self.figure.alignment))
        else:
            self.export_picture(self.figure, path)

    def forget(self) -> None:
        super().forget()
        self._second = self._recognizer = None

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._recognizer = None  # its templates would double the memory of a window left listening

    def offer(self, sources: dict[Key, Source], chosen: Key) -> None:
        super().offer(sources, chosen)
        self.second_picker.offer(sources, self._second)

    def load(self, vocabulary: Vocabulary, sources: dict[Key, Source], chosen: Key) -> None:
        second = self._second if self._second in sources else None
        kept = self._recognizer
        if kept is None or kept.engine is not self.engine or kept.strictness != self.strictness:
            kept = self._recognizer = Recognizer(vocabulary, self.engine, self.strictness)
        job = partial(inspect, kept, sources, chosen, second)
        self.tasks.run(job, self._show, key="reload", label="Aligning…")

    def show_notice(self, text: str) -> None:
        super().show_notice(text)
        self.verdict.hide()
        self.export_button.setEnabled(False)

    def clear(self) -> None:
        self.inspection = None
        for button in (self.play_button, self.play_second, self.play_rival):
            button.offer(None)

    def _choose_second(self, key: Key | None) -> None:
        self._second = key
        if key is not None and self.switch.index == RIVALS:
            self.switch.buttons[MATRIX].setChecked(True)
        self.invalidate()

    def _switch(self, index: int) -> None:
        self.accumulated.setEnabled(index != TIES)
        self.play_rival.setVisible(index == RIVALS)
        if index == RIVALS and self._second is not None:
            self._choose_second(None)
        else:
            self._draw()

    def _show(self, inspection: Inspection) -> None:
        self.inspection = inspection
        self.play_button.offer(inspection.comparison.first.utterance)
        self.play_second.offer(inspection.comparison.second.utterance)
        self.play_rival.offer(inspection.runner_up.second.utterance if inspection.runner_up else None)
        stream = self.streams.currentText()
        self.streams.clear()
        self.streams.addItems(list(inspection.comparison.alignments))
        known = stream in inspection.comparison.alignments
        self.streams.setCurrentText(stream if known else main_stream(self.engine))
        self._draw()

    def _draw(self) -> None:
        if self.inspection is None:
            return
        figure, result, runner_up = self.figure, self.inspection.result, self.inspection.runner_up
        if isinstance(figure, RivalsFigure):
            if result is None or runner_up is None:
                self.show_notice("There is no runner-up yet. Add a second word to see why one wins.")
                return
            figure.rival = runner_up
            self.verdict.setText(verdict(result))
        self.verdict.setVisible(isinstance(figure, RivalsFigure))
        self.export_button.setEnabled(True)
        self.show_page(figure)
        accumulated = self.accumulated.isChecked()
        figure.show_comparison(
            self.inspection.comparison, self.streams.currentText(), accumulated=accumulated
        )

    def _follow(self, button: PlayButton, seconds: float) -> None:
        figure = self.pages.currentWidget()
        if isinstance(figure, RivalsFigure) and button is self.play_rival:
            figure.move_to(figure.at_rival(seconds))
        elif isinstance(figure, PathFigure) and button is not self.play_rival:
            figure.move_to(
                figure.at_first(seconds) if button is self.play_button else figure.at_second(seconds)
            )

    def _read_out(self, step: int) -> None:
        figure = self.figure
        (first, second), costs = figure.moments(), path_costs(figure.alignment)
        self.readout.setText(
            f"Step {step + 1} of {len(costs)}: {first:.2f} s in the first matches {second:.2f} s "
            f"in the second, at a cost of {costs[step]:.3g} (the mean is {costs.mean():.3g})."
        )
