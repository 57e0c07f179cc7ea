"""Each source, by the name of its folder: what it gives, where to get it, and how it is laid out."""

from collections.abc import Callable
from typing import NamedTuple

from tests.benchmarks.recordings import speech, surroundings, words
from tests.benchmarks.recordings.files import copy, found
from tests.benchmarks.recordings.surroundings import noises, room


class Source(NamedTuple):
    gives: str
    where: str
    lay_out: Callable


def clone(repository, gives, lay_out):
    where = f"git clone --depth 1 https://github.com/{repository}"
    return {repository.partition("/")[2]: Source(gives, where, lay_out)}


def download(folder, where, gives, lay_out):
    return {folder: Source(gives, f"unpack {where}", lay_out)}


def arabic_and_its_noise(source, into):
    words.arabic(source, into)
    noises("background_noise/washing_machine.wav")(source, into)


def htk(source, into):
    """A sound, configurations, and what HCopy wrote for each."""
    data = source / "src" / "feat" / "test_data"
    copy(data / "test.wav", into / "htk" / "test.wav")
    for name, config, output in ("mfcc", "hcopy", "fea_htk"), ("fbank", "fbank", "fbank_htk"):
        for file in found(data, f"{config}[0-9].conf"):
            number = file.stem[-1]
            copy(file, into / "htk" / f"{name}{number}.conf")
            copy(data / f"test.wav.{output}.{number}", into / "htk" / f"{name}{number}.htk")


SOURCES = {
    **clone(
        "abdulkaderghandoura/arabic-speech-commands-dataset", "words/arabic and a noise", arabic_and_its_noise
    ),
    **clone("zhongyuchen/DSPSpeech-20", "words/mandarin", words.mandarin),
    **clone("Jakobovski/free-spoken-digit-dataset", "words/english", words.english),
    **download(
        "grid",
        "s1/video/s1.mpg_vcd.zip and s1/align/s1.tar, from https://spandh.dcs.shef.ac.uk/gridcorpus/",
        "phrases",
        speech.grid,
    ),
    **clone("SichangHe/CS304_group_project", "strings", speech.strings),
    **clone("deeplyinc/Nonverbal-Vocalization-Dataset", "sounds", speech.clicks),
    **clone("jimbozhang/speechocean762", "talk/learners", surroundings.learners),
    **clone("Picovoice/speech-to-intent-benchmark", "talk/orders", surroundings.orders),
    **clone("tannerhelland/free-music", "music", surroundings.music),
    **download(
        "an4",
        "https://huggingface.co/datasets/espnet/an4/resolve/main/an4_sphere.tar.gz",
        "distractors/talk",
        surroundings.spelling,
    ),
    **clone("karoldvl/ESC-10", "distractors/events", surroundings.events),
    **download(
        "speech_commands",
        "http://download.tensorflow.org/data/speech_commands_v0.02.tar.gz",
        "two noises",
        noises("_background_noise_/doing_the_dishes.wav", "_background_noise_/exercise_bike.wav"),
    ),
    **clone(
        "rafaelmardojai/blanket",
        "two noises",
        noises("data/resources/sounds/city.ogg", "data/resources/sounds/coffee-shop.ogg"),
    ),
    **download(
        "ir-survey",
        "the impulse responses from https://mcdermottlab.mit.edu/Reverb/IR_Survey.html",
        "rooms/livingroom",
        room("**/h010_Livingroom_*.wav", "livingroom"),  # A guess: the first that is named so
    ),
    **clone(
        "spatialaudio/selected-topics-in-audio-signal-processing-exercises",
        "rooms/rir_clap",
        room("data/rir_clap.wav", "rir_clap"),
    ),
    **clone("kaldi-asr/kaldi", "htk", htk),
}
