"""Synthetic speech from espeak-ng: made-up words in families that differ by one sound."""

import io
import subprocess
from typing import NamedTuple

import numpy as np
import soundfile
import soxr

from recognizer.arrays import Floats
from recognizer.endpoints.frames import RATE

VOICES = (*(f"m{n}" for n in range(1, 8)), *(f"f{n}" for n in range(1, 6)), "klatt", "klatt2", "klatt3")


class Letters(NamedTuple):
    consonants: tuple[str, ...] = (*"bdfghjklmnprstvz", "sh", "ch", "st", "kr", "pl", "")
    vowels: tuple[str, ...] = (*"aeiouaeiou", "ai", "au", "oi", "ia")
    endings: tuple[str, ...] = (*"nstklmrf", "", "", "")

    def plus(self, consonants: str, vowels: str) -> "Letters":
        return Letters((*self.consonants, *consonants.split()), (*self.vowels, *vowels.split()), self.endings)


LATIN = Letters()
_CYRILLIC = Letters(
    (*"бвгджзклмнпрстфхцчшщ", "ст", "вз", "пр"), (*"аеиоуыюяаео",), (*"нстклмрш", "ть", "", "")
)
ALPHABETS = {
    **dict.fromkeys(("es", "it", "sw", "id", "nl", "ro", "eu", "ca", "cy", "mi"), LATIN),
    "en-us": LATIN.plus("th w y br sp tr fl", "ee oo ow ay er ar"),
    "en-gb": LATIN.plus("th w y gr sk dr sl", "ee oo ow ay ir or"),
    "de": LATIN.plus("sch pf w schw", "ä ö ü ei eu ach"),
    "fr": LATIN.plus("gn tr bl", "é è ou eu an on in"),
    "pt": LATIN.plus("nh lh rr", "ão ê ó em"),
    "pl": LATIN.plus("sz cz rz ś ć ź dz ł w c prz szcz", "ą ę y"),
    "cs": LATIN.plus("š č ř ž ň c", "á é í ů ě"),
    "hu": LATIN.plus("sz cs gy ny zs", "á é ö ü ő"),
    "lt": LATIN.plus("š č ž", "ė ū uo ie"),
    "fi": LATIN.plus("kk tt ll", "ä ö y aa ii uu"),
    "sv": LATIN.plus("sj tj", "å ä ö y"),
    "da": LATIN.plus("sk", "å æ ø y"),
    "tr": LATIN.plus("ç ş c y", "ı ö ü"),
    "vi": Letters(
        (*"bcdđhlmnstvx", "ng", "nh", "th", "kh"), (*"aáàảãạêếềôốộơưứiíìuú",), (*"nmtc", "ng", "", "")
    ),
    "ru": _CYRILLIC,
    "bg": Letters(_CYRILLIC.consonants, (*"аеиоуъя",), (*"нстклмрш", "", "")),
    "el": Letters((*"βγδζθκλμνξπρστφχψ",), (*"αεηιο", "ου"), ("ς", "ν", "", "")),
    "ar": Letters((*"بتثجحخدذرزسشصضطظعغفقكلمنهوي",), ("َ", "ِ", "ُ", "َا", "ِي", "ُو"), (*"نستكلمرفحع", "")),
    "fa": Letters((*"بپتجچخدرزژسشغفقکگلمنه",), (*"ایو",), (*"نستکلمر", "")),
    "hi": Letters((*"कखगघचछजझटठडढतथदधनपफबभमयरलवशसह",), (*"ािीुूेैोौ", ""), (*"नसतकलमर", "", "")),
    "ta": Letters((*"கசடதநபமயரலவழளறன",), (*"ாிீுூெேைொ", ""), ("ம்", "ன்", "ல்", "", "")),
    "cmn-latn-pinyin": Letters(
        (*"dtnlgkhzcs", "zh", "ch", "sh"),
        tuple(final + tone for final in ("e", "u", "an", "ang", "ong", "ou", "uo", "ui") for tone in "1234"),
        ("", "", "ji4", "xing2", "qian3", "yu1", "bei3", "ma1"),
    ),
}


def family(size: int, rng: np.random.Generator, letters: Letters = LATIN) -> list[str]:
    """Words of one to three syllables, each one sound away from an earlier one."""
    slots = [letters.consonants, letters.vowels] * int(rng.choice([1, 2, 2, 3])) + [letters.endings]
    words = [[str(rng.choice(slot)) for slot in slots]]
    while len(words) < size:
        word, place = list(words[rng.integers(len(words))]), rng.integers(len(slots))
        word[place] = str(rng.choice(slots[place]))
        if word not in words:
            words.append(word)
    return ["".join(word) for word in words]


def distinct(words: list[str], language: str) -> list[str]:
    """Without those that are pronounced as an earlier one is."""
    command, by_sound = ["espeak-ng", "-q", "-x", "-v", language], {}
    sounds = subprocess.check_output(command, input=".\n\n".join(words), text=True).splitlines()
    for sound, word in zip(filter(str.strip, sounds), words, strict=True):
        by_sound.setdefault(sound, word)
    return list(by_sound.values())


def spoken(words: list[str], voice: str, speed: int, pitch: int, ending: str = ".") -> list[Floats]:
    """Each word alone, at 16 kHz with no margins. One call says them all, as starting espeak-ng is slow."""
    text = '<break time="1500ms"/>'.join(f"<s>{word}{ending}</s>" for word in words)
    command = ["espeak-ng", "-m", "--stdout", "-v", voice, "-s", str(speed), "-p", str(pitch), text]
    samples, rate = soundfile.read(io.BytesIO(subprocess.check_output(command)), dtype="float32")
    sounding = np.flatnonzero(np.abs(samples) > 0.002)
    parts = np.split(sounding, np.flatnonzero(np.diff(sounding) > 0.5 * rate) + 1)
    if len(parts) != len(words):
        raise RuntimeError(f"espeak-ng's voice {voice} gave {len(parts)} sounds for {len(words)} words")
    return [soxr.resample(samples[part[0] : part[-1] + 1], rate, RATE) for part in parts]
