"""Eight hours of unbroken talk, from one file:  python -m tests.benchmarks.day VOCABULARY

The public recordings' talk goes round and round through `wordwarp listen`. Linux only.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from itertools import cycle
from pathlib import Path

import soundfile

from tests.benchmarks.score.sound import RATE, unbroken
from tests.benchmarks.window.product import Running
from tests.corpora import CORPORA

HOUR_S = 3600


def write_talk(path, files, hours):
    with soundfile.SoundFile(path, "w", RATE, 1, "PCM_16") as day:
        for samples in cycle(unbroken(file).clip(-1, 1).astype("float32") for file in files):
            day.write(samples)
            if day.frames > (hours + 0.1) * HOUR_S * RATE:  # so that something is heard after the last hour
                return


def listen(vocabulary, recording):
    """A line for each hour, as soon as a result lies beyond it."""
    command = [sys.executable, "-m", "app", "listen", vocabulary, "--input", recording, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        running, hours, accepted, heard_s, used_s = Running(process.pid), 0, 0, 0.0, 0.0
        for result in map(json.loads, process.stdout):
            accepted += result["word"] is not None
            if result["end"] >= (hours + 1) * HOUR_S:
                hours, used = hours + 1, running.processor_seconds()
                share, memory = (used - used_s) / (result["end"] - heard_s), running.peak_megabytes()
                print(
                    f"hour {hours}: {share:.1%} of a core, {memory:.0f} MB at most, {accepted} commands",
                    flush=True,
                )
                heard_s, used_s = result["end"], used
    return process.returncode


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.day", description=__doc__)
    parser.add_argument("vocabulary", type=Path)
    parser.add_argument("--hours", type=int, default=8)
    args = parser.parse_args()
    if not (files := sorted((CORPORA / "talk").glob("*.opus"))):
        parser.error(f"there is no talk in {CORPORA}: see python -m tests.benchmarks.recordings --help")
    with tempfile.TemporaryDirectory() as scratch:
        write_talk(recording := Path(scratch, "day.wav"), files, args.hours)
        return listen(shutil.copy(args.vocabulary, scratch), recording)


if __name__ == "__main__":
    sys.exit(main())
