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
BANDS = ("MELSPEC", "FBANK")
FILTERBANK = (*BANDS, "MFCC")
_SUPPORTED = ("WAVEFORM", *PREDICTION, *FILTERBANK, "PLP", "USER")
# Old names: cepstra with deltas, and reflection coefficients as 16-bit integers.
_SYNONYMS = {"LPDELCEP": ("LPCEPSTRA", "D"), "IREFC": ("LPREFC", "C")}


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
        return cls(base, frozenset(qualifiers)).modern

    @classmethod
    def coded(cls, code: int) -> Kind | None:
        if code & _BASE_BITS >= _BASES.index("ANON"):
            return None
        return cls(_BASES[code & _BASE_BITS], frozenset(q for q, bit in _QUALIFIERS.items() if code & bit))

    @property
    def modern(self) -> Kind:
        base, *implied = _SYNONYMS.get(self.base, (self.base,))
        return Kind(base, self.qualifiers.union(implied))

    def qualified(self, letter: str) -> Kind:
        return Kind(self.base, self.qualifiers | {letter})

    @property
    def code(self) -> int:
        return _BASES.index(self.base) + sum(_QUALIFIERS[letter] for letter in self.qualifiers)

    def __str__(self) -> str:
        return "_".join([self.base, *(letter for letter in _QUALIFIERS if letter in self)])

    def __contains__(self, qualifier: str) -> bool:
        return qualifier in self.qualifiers

    @property
    def derivatives(self) -> int:
        return ("D" in self) + ("A" in self) + ("T" in self)

    @property
    def energies(self) -> list[str]:
        """Which of c0 and the log energy follow the coefficients, in that order."""
        return [letter for letter in "0E" if letter in self]

    def check_supported(self) -> None:
        if self.base not in (*_SUPPORTED, "ANON"):
            raise ConfigError(f"{self.base} is not supported: use {', '.join(_SUPPORTED)}.")
        faults = {
            "has _N, which HCopy does not write either: remove it here, and give it to the recogniser": (
                "N" in self
            ),
            "has _V, and vector quantisation is not supported: remove it": "V" in self,
            "has accelerations without deltas: add _D": "A" in self and "D" not in self,
            "has third differences without accelerations: add _A": "T" in self and "A" not in self,
            "has no c0: use _E in place of _0": "0" in self and self.base in PREDICTION,
            "is not a kind: WAVEFORM takes no qualifier": self.base == "WAVEFORM" and self.qualifiers - {"K"},
        }
        for fault, present in faults.items():
            if present:
                raise ConfigError(f"{self} {fault}.")


ANON = Kind("ANON")
