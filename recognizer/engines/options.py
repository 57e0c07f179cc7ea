"""The settings that an experiment may change, and engines with them changed.

An option is a field of one of an engine's parts: its endpoint or breath rule, or a stream's front end or
warping. In an engine of several streams, a stream's options are named `stream.field`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, get_args

from recognizer import dsp
from recognizer.endpoints.breaths import BreathRule
from recognizer.endpoints.peak_to_peak import PeakToPeakRule, Threshold
from recognizer.engines.engine import Engine, Stream
from recognizer.errors import ConfigError
from recognizer.features.cepstral import (
    LDA_DIMENSIONS,
    BandCepstra,
    Cepstral,
    Normalisation,
    PredictionCepstra,
)
from recognizer.features.janus import JanusBands, Scaling
from recognizer.features.oscillations import ClassicOscillations, Oscillations
from recognizer.matching import DISTANCES, STEPS, Warping

Value = str | int | float


@dataclass(frozen=True)
class Option:
    """One of `choices`, or a number within `bounds`: a whole one if the bounds are."""

    name: str
    label: str
    help: str
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] | None = None
    value: Value = ""

    def checked(self, value: object) -> Value:
        if self.bounds is None:
            if isinstance(value, str) and value in self.choices:
                return value
            raise ConfigError(f"{self.name} cannot be {value!r}. Choose from: {', '.join(self.choices)}.")
        low, high = self.bounds
        whole = isinstance(low, int)
        if isinstance(value, Real) and not value < low and value <= high and not (whole and value % 1):
            return round(float(value)) if whole else float(value)
        kind = "whole number" if whole else "number"
        raise ConfigError(f"{self.name} cannot be {value!r}. Give a {kind} from {low} to {high}.")


_PASSES = Option(
    "passes", "Smoothing passes", "More passes leave only the slower oscillations.", bounds=(0, 40)
)

_OFFERED: dict[type, tuple[Option, ...]] = {
    BreathRule: (
        Option(
            "pause_s",
            "Pause that ends a command, in seconds",
            "Lengthen it if you speak slowly, or are answered before you have finished.",
            bounds=(0.15, 1.0),
        ),
    ),
    PeakToPeakRule: (
        Option(
            "threshold", "Endpoints", "A fine threshold cuts less than a coarse one.", get_args(Threshold)
        ),
    ),
    ClassicOscillations: (_PASSES,),
    Oscillations: (_PASSES,),
    BandCepstra: (
        Option("scale", "Bands", "26 mel bands or 21 Bark bands.", get_args(dsp.Scale)),
        Option(
            "warp",
            "Vocal tract warp",
            "Applied to what is heard, not to the takes: under 1 for a higher voice than theirs.",
            bounds=(0.8, 1.25),
        ),
    ),
    PredictionCepstra: (Option("order", "Prediction order", "The number of poles.", bounds=(4, 32)),),
    Cepstral: (
        Option("pre_emphasis", "Pre-emphasis", "Lifts the high frequencies; 0 is off.", bounds=(0.0, 1.0)),
        Option(
            "normalisation",
            "Normalisation",
            "Measured over the word's speech frames. It removes the microphone, and some of the word.",
            get_args(Normalisation),
        ),
        Option(
            "lda",
            "LDA dimensions",
            "Stack five frames and keep this many discriminants; 0 is off.",
            bounds=(0, LDA_DIMENSIONS),
        ),
        Option("derivatives", "Derivatives", "1 adds deltas, and 2 accelerations too.", bounds=(0, 2)),
        Option("deltas", "Delta form", "How each derivative is estimated.", get_args(dsp.DeltaForm)),
    ),
    JanusBands: (
        Option(
            "scaling",
            "Normalisation",
            "The range comes from the whole utterance, from earlier utterances, or from the next frames.",
            get_args(Scaling),
        ),
        Option(
            "ahead", "Frames ahead", "How far adaptive normalisation looks, at 10 ms each.", bounds=(1, 200)
        ),
    ),
    Warping: (
        Option("distance", "Distance", "Between two frames. Mahalanobis is diagonal.", tuple(DISTANCES)),
        Option("steps", "Step pattern", "The moves that a path may make, and what each costs.", tuple(STEPS)),
        Option(
            "band",
            "Band width",
            "How far the path may stray from the diagonal, as a share of the word; 1 is no limit.",
            bounds=(0.05, 1.0),
        ),
    ),
}


def options_of(engine: Engine) -> list[Option]:
    """Every option of an engine, with its value there."""
    options = _offered_by(engine.endpoints) + _offered_by(engine.breaths)
    for stream in engine.streams:
        prefix = _prefix(engine, stream)
        for option in _offered_by(stream.front_end) + _offered_by(stream.warping):
            label = f"{option.label} ({stream.name})" if prefix else option.label
            options.append(replace(option, name=prefix + option.name, label=label))
    return options


def tuned(engine: Engine, /, **values: object) -> Engine:
    """A copy of the engine with some options changed. The takes need no recording again."""
    options = {option.name: option for option in options_of(engine)}
    for name in values:
        if name not in options:
            raise ConfigError(
                f"The {engine.name} engine has no option {name!r}. Choose from: {', '.join(options)}."
            )
    checked = {name: options[name].checked(value) for name, value in values.items()}
    streams = tuple(
        replace(
            stream,
            front_end=_changed(stream.front_end, _prefix(engine, stream), checked),
            warping=_changed(stream.warping, _prefix(engine, stream), checked),
        )
        for stream in engine.streams
    )
    breaths = engine.breaths and _changed(engine.breaths, "", checked)
    return replace(
        engine, endpoints=_changed(engine.endpoints, "", checked), breaths=breaths, streams=streams
    )


def _prefix(engine: Engine, stream: Stream) -> str:
    return f"{stream.name}." if len(engine.streams) > 1 else ""


def _offered_by(part: object) -> list[Option]:
    offered = (option for kind, options in _OFFERED.items() if isinstance(part, kind) for option in options)
    return [replace(option, value=getattr(part, option.name)) for option in offered]


def _changed(part: Any, prefix: str, values: Mapping[str, Value]) -> Any:
    current = {option.name: option.value for option in _offered_by(part)}
    return replace(part, **{name: values.get(prefix + name, value) for name, value in current.items()})
