"""Guessing the code page that Windows or Excel saved a file in. The file itself does not say."""

import codecs
import re
from itertools import islice

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "mac-roman": "Western European, on a Mac",
    "cp850": "Western European, in DOS",
}
WESTERN = "cp1252"
# French, German, Spanish, Portuguese, Italian, Danish and Swedish, and the signs that they share.
_ALPHABETS = ("àâçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "æøåé", "åäöé")
_SIGNS = "\u00a0‘’“”„«»–—…€£°¿¡"
_FOREIGN_LINE = re.compile(rb"[^\r\n\x80-\xff]{0,80}[\x80-\xff][^\r\n]{0,200}")


def guess(data: bytes) -> str | None:
    """One of CODE_PAGES; None if it is partly UTF-8, which any of them would garble."""
    first = next(re.finditer(rb"[\x80-\xff]", data)).start()
    found = _FOREIGN_LINE.finditer(data, max(0, first - 80), first + 200_000)
    lines = [each[0] for each in islice(found, 500)]
    if data.startswith(codecs.BOM_UTF8) or sum(map(_is_utf_8, lines)) >= len(lines) / 3:
        return None
    sample = b"\n".join(lines)
    # On a few short words, statistics take "señor" for Polish.
    if _is_western(sample.decode(WESTERN, "replace")):
        return WESTERN

    import chardet  # here, as it takes a tenth of a second to load

    detected = chardet.detect(sample, include_encodings=CODE_PAGES)["encoding"]
    return codecs.lookup(detected or WESTERN).name


def _is_utf_8(line: bytes) -> bool:
    return "\ufffd" not in line.decode(errors="replace")


def _is_western(text: str) -> bool:
    accents = ({c for c in word if not c.isascii() and c not in _SIGNS} for word in text.lower().split())
    is_spelled_so = all(any(each <= set(alphabet) for alphabet in _ALPHABETS) for each in accents)
    return is_spelled_so and not re.search(r"[^\W\x00-\x7f]{3}|[a-z][À-Þ]|\w[„…€£¿¡“«–—]\w", text)
