"""Parameter kinds, such as MFCC_D_A_0: a base and its qualifiers."""

from __future__ import annotations

from dataclasses import dataclass

from recognizer.errors import ConfigError

# A base's position is its code in a file's header.
_BASES = (
    "WAVEFORM", "LPC", "LPREFC", "LPCEPSTRA", "LPDELCEP", "IREFC",
    "MFCC", "FBANK", "MELSPEC", "USER", "DISCRETE", "PLP", "ANON",
)  # fmt: skip
_BASE_BITS = 0o77
_QUALIFIERS = {letter: 0o100 << place for place, letter in enumerate("ENDACZK0VT")}

PREDICTION = ("LPC", "LPREFC", "LPCEPSTRA")
FILTERBANK = ("MELSPEC", "FBANK", "MFCC")


@dataclass(frozen=True)
class Kind:
    """ANON stands for the source's own base. _C and _K say only how a file is stored."""

    base: str
    qualifiers: frozenset[str] = frozenset()

    @classmethod
    def named(cls, name: str) -> Kind:
        base, *qualifiers = name.upper().split("_")
        if base not in _BASES or not _QUALIFIERS.keys() >= set(qualifiers):
            raise ConfigError(f"{name} is not a parameter kind: write one such as MFCC_D_A_0.")
        return cls(base, frozenset(qualifiers))

    @classmethod
    def coded(cls, code: int) -> Kind | None:
        if code & _BASE_BITS >= _BASES.index("ANON"):
            return None
        return cls(_BASES[code & _BASE_BITS], frozenset(q for q, bit in _QUALIFIERS.items() if code & bit))

    @property
    def code(self) -> int:
        return _BASES.index(self.base) + sum(_QUALIFIERS[letter] for letter in self.qualifiers)

    def __str__(self) -> str:
        return "_".join([self.base, *(letter for letter in _QUALIFIERS if letter in self)])

    def __contains__(self, qualifier: str) -> bool:
        return qualifier in self.qualifiers

    @property
    def derivatives(self) -> int:
        return ("D" in self) + ("A" in self)

    @property
    def energies(self) -> list[str]:
        """Which of c0 and the log energy follow the coefficients, in that order."""
        return [letter for letter in "0E" if letter in self]

    def check_supported(self) -> None:
        if self.base not in (*PREDICTION, *FILTERBANK, "ANON"):
            raise ConfigError(f"{self.base} is not supported: use {', '.join(PREDICTION + FILTERBANK)}.")
        for letter in "NVT":
            if letter in self:
                raise ConfigError(f"The qualifier _{letter} is not supported: use _E, _0, _D, _A or _Z.")
        if "A" in self and "D" not in self:
            raise ConfigError(f"{self} has accelerations without deltas: add _D.")
        if "0" in self and self.base not in ("MFCC", "ANON"):
            raise ConfigError(f"{self.base} has no c0: use _E in place of _0.")


ANON = Kind("ANON")
