"""The corpora of single words, as words/CORPUS/SPEAKER/WORD/TAKE.flac."""

from collections import defaultdict

from tests.benchmarks.recordings.files import Unusable, found, spread, to_flac
from tests.benchmarks.score.corpora import ENROLLED

LATER = 5
DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
MANDARIN = "数字 语音 语言 识别 中国 总工 北京 背景 上海 商行 复旦 饭店"
DSP_WORDS = f"{MANDARIN} speech speaker signal process print open close project".split()


def lay_out(labelled, speakers, corpus):
    """From (speaker, word, file), with each word's takes in order."""
    takes = defaultdict(lambda: defaultdict(list))
    for speaker, word, file in labelled:
        takes[speaker][word].append(file)
    words = {word for own in takes.values() for word in own}
    whole = [own for _, own in sorted(takes.items()) if all(len(own[w]) >= ENROLLED + LATER for w in words)]
    if len(whole) < speakers:
        raise Unusable(f"{len(whole)} speakers have enough takes of every word, and {speakers} should.")
    # A guess: the first speakers, and an even spread of the later takes.
    for number, own in enumerate(whole[:speakers], 1):
        for word, files in own.items():
            for take, file in enumerate(files[:ENROLLED] + spread(files[ENROLLED:], LATER), 1):
                to_flac(file, corpus / f"s{number:02}" / word / f"{take}.flac")


def arabic(source, into):
    """dataset/WORD/SPEAKER_NO_TAKE.wav"""
    files = found(source, "dataset/*/*_NO_*.wav")
    lay_out([(file.stem.split("_")[0], file.parent.name, file) for file in files], 10, into / "words/arabic")


def mandarin(source, into):
    """speech_data/SPEAKER/SPEAKER-WORD-TAKE.wav, where WORD is its number."""
    files = found(source, "speech_data/*/*-[01][0-9]-[0-9][0-9].wav")
    labelled = [(file.parent.name, DSP_WORDS[int(file.stem.split("-")[-2])], file) for file in files]
    lay_out(labelled, 12, into / "words/mandarin")


def english(source, into):
    """recordings/DIGIT_SPEAKER_TAKE.wav. The takes go by name, so the first three are 0, 1 and 10."""
    files = found(source, "recordings/[0-9]_*_*.wav")
    labelled = [(file.stem.split("_")[1], DIGITS[int(file.stem[0])], file) for file in files]
    lay_out(labelled, 3, into / "words/english")
