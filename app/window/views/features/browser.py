"""The Features view: choose a recording, and correct a take's endpoints."""

from __future__ import annotations

from functools import partial
from typing import cast

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QDoubleSpinBox, QLabel, QPushButton, QVBoxLayout

from app.window.views.controls import ExportButton, Switch
from app.window.views.features.analysis import Analysis, analyse
from app.window.views.features.frame import describe
from app.window.views.features.stages import PAGES, StagesFigure
from app.window.views.layout import row
from app.window.views.recording_view import RecordingView
from app.window.views.sources import Key, Source
from app.window.views.steady import Lines, keep_room
from recognizer.audio import Span
from recognizer.endpoints.rule import LONGEST_UTTERANCE_S
from recognizer.folders.clicks import is_click
from recognizer.review.checks import Problem, check_take
from recognizer.vocabulary import Take, Vocabulary

EMPTY = (
    "Nothing to show yet.\n\nRecord a take, or say a word while listening,\nto follow it through every stage."
)
SHORTEST_SPEECH_S, SHORTEST_CLICK_S = 0.05, 0.01


class FeaturesView(RecordingView):
    bounds_changed = Signal(int, object)  # a take's id, and its Span or None for automatic endpoints

    def __init__(self) -> None:
        super().__init__("Features", EMPTY, "Recording")
        self.analysis: Analysis | None = None
        self._take: Take | None = None
        self._figures: dict[tuple[object, ...], StagesFigure] = {}
        self.play_button.reached.connect(self._follow)
        self.switch = Switch("Tracks", list(PAGES))
        self.switch.switched.connect(self._draw)
        kinds = {".png": "Picture as PNG", ".svg": "Picture as SVG"}
        self.export_button = ExportButton(
            "features", kinds, lambda path: self.export_picture(self.figure, path)
        )
        self.start, self.end = self._seconds_box("Start of speech"), self._seconds_box("End of speech")
        self.automatic = QPushButton("Automatic")
        self.automatic.setToolTip("Let the engine find this take's endpoints again")
        self.automatic.clicked.connect(lambda: self._request(None))
        self.problems = Lines(1)
        keep_room(self.problems)
        self.problems.hide()

        rows = QVBoxLayout(self.controls)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addLayout(row(self.picker, self.play_button, self.export_button, wide=[self.picker]))
        endpoints = (QLabel("Speech from"), self.start, QLabel("to"), self.end, self.automatic)
        rows.addLayout(row(self.switch, None, *endpoints))
        rows.addWidget(self.problems)

    @property
    def figure(self) -> StagesFigure:
        """The chosen figure. Each is built when first wanted, since plots are slow to make."""
        streams = tuple(self.analysis.streams) if self.analysis else ()
        page = list(PAGES)[self.switch.index]
        key = (page, streams) if page == "Streams" else (page,)
        if key not in self._figures:
            figure = self._figures[key] = StagesFigure(PAGES[page](streams))
            figure.moved.connect(self._read_out)
            figure.endpoints_dragged.connect(self._move_endpoints)
        return self._figures[key]

    def load(self, vocabulary: Vocabulary, sources: dict[Key, Source], chosen: Key) -> None:
        source, engine = sources[chosen], self.engine

        def work(_: object) -> tuple[Analysis, list[Problem]]:
            utterance = source.utterance(vocabulary, engine)
            # Only a take can hold no speech: the history lists nothing without an utterance.
            audio = utterance.audio if utterance else vocabulary.audio(cast(int, chosen))
            return analyse(engine, audio, utterance), check_take(audio, utterance)

        self.tasks.run(work, partial(self._show, source), key="reload")

    def clear(self) -> None:
        self.analysis = self._take = None
        self.play_button.offer(None)
        self.problems.hide()
        for control in (self.export_button, self.start, self.end, self.automatic):
            control.setEnabled(False)

    def _seconds_box(self, name: str) -> QDoubleSpinBox:
        box = QDoubleSpinBox(suffix=" s", decimals=2, singleStep=0.01)
        box.setKeyboardTracking(False)
        box.setAccessibleName(name)
        box.setToolTip(f"{name}. You can also drag the green lines on a take's waveform.")
        box.valueChanged.connect(lambda: self._move_endpoints(self.start.value(), self.end.value()))
        return box

    def _show(self, source: Source, found: tuple[Analysis, list[Problem]]) -> None:
        self.analysis, problems = found
        self._take = source.origin if isinstance(source.origin, Take) else None
        self.play_button.offer(self.analysis.speech)
        self.export_button.setEnabled(True)
        self._show_endpoints(self.analysis)
        self.automatic.setEnabled(self._take is not None and self._take.bounds is not None)
        self.problems.setText("  ".join(f"⚠ {problem.message}" for problem in problems))
        self.problems.setVisible(bool(problems) and self._take is not None)
        self._draw()

    def _show_endpoints(self, analysis: Analysis) -> None:
        decimals, step_s = (3, 0.005) if is_click(analysis.speech) else (2, 0.01)
        for box, seconds in ((self.start, analysis.speech.start), (self.end, analysis.speech.end)):
            with QSignalBlocker(box):
                box.setDecimals(decimals)
                box.setSingleStep(step_s)
                box.setMaximum(analysis.raw.duration)
                box.setValue(seconds)
            box.setEnabled(self._take is not None)

    def _draw(self) -> None:
        if self.analysis is not None:
            self.show_page(self.figure)
            self.figure.show_analysis(self.analysis, editable=self._take is not None)

    def _move_endpoints(self, start: float, end: float) -> None:
        if self._take is None or self.analysis is None:
            return
        before = self.analysis.speech.seconds
        shortest = SHORTEST_CLICK_S if is_click(self.analysis.speech) else SHORTEST_SPEECH_S
        # One that is already too long may shrink, since it takes two drags to bring it in from both ends.
        if shortest <= end - start <= max(LONGEST_UTTERANCE_S, before):
            self._request(Span(start, min(end, self._take.duration)))
        else:
            self._show_endpoints(self.analysis)
            self._draw()
            self.readout.setText(f"Keep the speech between {shortest} and {LONGEST_UTTERANCE_S:g} s long.")

    def _request(self, bounds: Span | None) -> None:
        if self._take is not None:
            self.bounds_changed.emit(self._take.id, bounds)

    def _follow(self, seconds: float) -> None:
        if self.analysis is not None:
            self.figure.move_to(self.figure.frame_at(seconds))

    def _read_out(self, frame: int) -> None:
        self.readout.setText(describe(self.figure.analysis, frame))
