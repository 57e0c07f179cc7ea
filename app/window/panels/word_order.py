"""Names in the order of the user's own dictionary."""

from __future__ import annotations

from collections.abc import Collection
from functools import cmp_to_key

from PySide6.QtCore import QCollator, QLocale, Qt


def in_order(names: Collection[str], before: Collection[str] = ()) -> list[str]:
    """Case is ignored, and "tab 2" comes before "tab 10". An earlier order, `before`, makes it quick."""
    collator = QCollator()
    if collator.locale().language() == QLocale.Language.C:  # which only compares code points
        collator.setLocale(QLocale(QLocale.Language.English))
    collator.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    collator.setNumericMode(True)

    def compare(first: str, second: str) -> int:
        return collator.compare(first, second) or (-1 if first < second else 1)

    kept = [name for name in before if name in names]
    new = sorted(set(names).difference(kept))
    return sorted(kept + new, key=cmp_to_key(compare)) if new else kept
