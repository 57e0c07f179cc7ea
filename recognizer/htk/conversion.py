"""From a source of any kind to the target kind."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from recognizer import dsp
from recognizer.arrays import Floats
from recognizer.errors import ConfigError
from recognizer.htk.analysis import analyse
from recognizer.htk.files import LARGEST_FILE_BYTES, Parameters, Waveform
from recognizer.htk.kinds import BANDS, FILTERBANK, PREDICTION, Kind
from recognizer.htk.settings import Settings


def convert(source: Waveform | Parameters, settings: Settings) -> Waveform | Parameters:
    found = "WAVEFORM" if isinstance(source, Waveform) else source.kind.base
    if settings.sourcekind.base not in ("ANON", found):
        raise ConfigError(
            f"It holds {found}, but SOURCEKIND is {settings.sourcekind}: correct or remove that."
        )
    if isinstance(source, Waveform) and _is_copied(settings):
        return source
    with np.errstate(all="ignore"):  # whatever goes wrong shows in the result
        if isinstance(source, Waveform):
            source = analyse(source, settings)
        elif settings.targetrate and int(settings.targetrate) != source.period:
            raise ConfigError(
                f"Its frames are {source.period:.0f} apart, which cannot change: remove TARGETRATE."
            )
        target = _target(source.kind, settings.targetkind)
        vectors = _vectors(source, target, settings).astype(np.float32)
    if not np.isfinite(vectors).all():
        raise ConfigError(
            f"Its {source.kind.base} values give no finite {target.base}: check them and CEPLIFTER."
        )
    return Parameters(target, vectors, source.period)


def _is_copied(settings: Settings) -> bool:
    """Whether a waveform stays one."""
    wanted = settings.targetkind
    if wanted.base == "USER":
        raise ConfigError("USER is made by other programs, not from a recording: use a kind such as MFCC.")
    if wanted.base == "ANON" and (settings.targetrate or wanted.qualifiers):  # an analysis was meant
        raise ConfigError("TARGETKIND is not set: add a line such as TARGETKIND = MFCC_D_A_0.")
    return wanted.base in ("ANON", "WAVEFORM")


def _target(source: Kind, wanted: Kind) -> Kind:
    target = Kind(wanted.base, wanted.qualifiers - {"C", "K"})
    if target.base == "ANON":
        target = replace(target, base=source.base) if target.qualifiers else source
    target.check_supported()
    rebased = target.base != source.base
    related = any({source.base, target.base} <= set(family) for family in (PREDICTION, FILTERBANK))
    obstacles = {
        "they come from different analyses": rebased and not related,
        "cepstra keep only part of the bands": source.base == "MFCC" and rebased,
        "the source has no energy": "E" in target and "E" not in source,
        "the source has no c0": "0" in target
        and "0" not in source
        and (source.base not in BANDS or "Z" in source),
        "the source's mean is gone": "Z" in source and (rebased or "Z" not in target),
    }
    for obstacle, present in obstacles.items():
        if present:
            raise ConfigError(f"{source} cannot become {target}, since {obstacle}: start from the recording.")
    return target


def _vectors(source: Parameters, target: Kind, settings: Settings) -> Floats:
    """The statics, then each derivative. The source's own are kept if the statics stay as they are."""
    if source.vectors.nbytes * (1 + target.derivatives) > LARGEST_FILE_BYTES * (1 + source.kind.derivatives):
        raise ConfigError(f"The result would pass {LARGEST_FILE_BYTES >> 20} MB: cut the source into parts.")
    parts: list[Floats] = np.hsplit(source.vectors.astype(np.float64), 1 + source.kind.derivatives)
    if (target.base, target.energies) != (source.kind.base, source.kind.energies):
        parts = [_statics(parts[0], source.kind, target, settings)]
    parts = parts[: 1 + target.derivatives]
    form: dsp.DeltaForm = "difference" if settings.simplediffs else "regression"
    reaches = settings.deltawindow, settings.accwindow, settings.thirdwindow
    for reach in reaches[len(parts) - 1 : target.derivatives]:
        parts.append(dsp.deltas(parts[-1], reach=reach, form=form))
    if "Z" in target and "Z" not in source.kind:
        width = parts[0].shape[1] - ("E" in target)  # c0 loses its mean, but the energy keeps its own
        parts[0][:, :width] = dsp.mean_normalised(parts[0][:, :width])
    return np.hstack(parts)


def _statics(statics: Floats, source: Kind, target: Kind, settings: Settings) -> Floats:
    width = statics.shape[1] - len(source.energies)
    coefficients, energies = statics[:, :width], dict(zip(source.energies, statics[:, width:].T, strict=True))
    if source.base in BANDS and "0" in target and (target.base == "MFCC" or "0" not in source):
        logs = dsp.floored_log(_TO_HUB[source.base](coefficients, settings), 1.0)
        energies["0"] = dsp.cepstra(logs, 0)[:, 0] * (settings.cepscale if target.base == "MFCC" else 1)
    if target.base != source.base:
        coefficients = _FROM_HUB[target.base](_TO_HUB[source.base](coefficients, settings), settings)
    return np.column_stack([coefficients, *(energies[letter] for letter in target.energies)])


def _lifter(count: int, settings: Settings) -> Floats:
    return dsp.sine_lifter(count, settings.ceplifter)


def _mel_cepstra(sums: Floats, settings: Settings) -> Floats:
    if settings.numceps > sums.shape[1]:
        raise ConfigError(f"{sums.shape[1]} bands give no {settings.numceps} cepstra: lower NUMCEPS.")
    cepstra = dsp.cepstra(dsp.floored_log(sums, 1.0), settings.numceps)[:, 1:]
    return cepstra * settings.cepscale * _lifter(settings.numceps, settings)


# Each family converts through one of its kinds: LPC for prediction, and MELSPEC for the filterbank.
_TO_HUB: dict[str, Callable[[Floats, Settings], Floats]] = {
    "LPC": lambda a, _: a,
    "LPREFC": lambda k, _: dsp.reflections_to_coefficients(k),
    "LPCEPSTRA": lambda c, s: dsp.cepstra_to_coefficients(c / _lifter(c.shape[1], s), c.shape[1]),
    "MELSPEC": lambda sums, _: sums,
    "FBANK": lambda logs, _: np.exp(logs),
}
_FROM_HUB: dict[str, Callable[[Floats, Settings], Floats]] = {
    "LPC": lambda a, _: a,
    "LPREFC": lambda a, _: dsp.coefficients_to_reflections(a),
    "LPCEPSTRA": lambda a, s: dsp.coefficients_to_cepstra(a, s.numceps) * _lifter(s.numceps, s),
    "MELSPEC": lambda sums, _: sums,
    "FBANK": lambda sums, _: dsp.floored_log(sums, 1.0),
    "MFCC": _mel_cepstra,
}
