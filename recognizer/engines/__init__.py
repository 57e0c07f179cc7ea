"""The engines on offer. To add one, define it in a module here and list it below."""

from recognizer.engines.classic import CLASSIC
from recognizer.engines.engine import Engine
from recognizer.engines.janus import JANUS
from recognizer.engines.lpc import LPC
from recognizer.engines.mfcc import MFCC
from recognizer.engines.standard import STANDARD
from recognizer.errors import ConfigError

ENGINES: dict[str, Engine] = {engine.name: engine for engine in (STANDARD, CLASSIC, MFCC, LPC, JANUS)}
DEFAULT_ENGINE = STANDARD.name


def engine_named(name: str) -> Engine:
    if name not in ENGINES:
        raise ConfigError(f"There is no engine {name!r}. Choose from: {', '.join(ENGINES)}.")
    return ENGINES[name]
