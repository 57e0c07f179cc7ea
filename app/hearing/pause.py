"""The pause that ends a command, which someone who speaks slowly lengthens."""

from recognizer.engines import DEFAULT_ENGINE, ENGINES
from recognizer.engines.engine import Engine
from recognizer.engines.options import options_of, tuned
from recognizer.errors import ConfigError

PAUSE = next(option for option in options_of(ENGINES[DEFAULT_ENGINE]) if option.name == "pause_s")
USUAL_S = float(PAUSE.value)
SHORTEST_S, LONGEST_S = PAUSE.bounds or (USUAL_S, USUAL_S)


def has_pause(engine: Engine) -> bool:
    return engine.breaths is not None


def with_pause(engine: Engine, seconds: float) -> Engine:
    if not has_pause(engine):
        others = ", ".join(name for name, each in ENGINES.items() if has_pause(each))
        raise ConfigError(f"The {engine.name} engine's pause cannot be set. Choose from: {others}.")
    return tuned(engine, pause_s=seconds)
