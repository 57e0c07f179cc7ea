"""File to answer at 1,000 words of 3 takes, against dtaidistance's matching alone, in C."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from tests.benchmarks.score.corpora import Missing

WORDS, QUERIES = 1000, 200


def seconds(work, *arguments, **options):
    start = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - start


def peer_timer():
    try:
        from dtaidistance.dtw_ndim import distance_matrix_fast
    except ImportError as error:
        raise Missing("It needs dtaidistance. Run: pip install dtaidistance") from error
    # Its time depends on shape alone: 0.45 to 0.75 s of 26 features every 10 ms.
    rng = np.random.default_rng(0)
    series = [rng.normal(size=(frames, 26)) for frames in [60, *rng.integers(45, 76, 3 * WORDS)]]
    first_against_rest = (0, 1), (1, len(series))
    return lambda: seconds(
        distance_matrix_fast, series, block=first_against_rest, compact=True, parallel=False
    )


def speed(bench):
    time_peer, recognize = peer_timer(), bench.product.recognize
    words = [sorted(folder.iterdir()) for folder in bench.corpora.matching("words/*/*/*/")]
    entries = [files[:3] for files in words] + [files[3:6] for files in words]
    if len(entries) < WORDS:
        raise Missing(f"The recordings make only {len(entries)} words of {WORDS}. Lay out every corpus.")
    queries = [files[-1] for files in words[:: len(words) // QUERIES]][:QUERIES]
    ours, peer, first = [], [], []
    with TemporaryDirectory() as scratch:
        takes = {f"w{number}": files for number, files in enumerate(entries[:WORDS])}
        vocabulary = bench.product.enroll(Path(scratch, "large.wordwarp"), takes)
        recognize(vocabulary, queries[:1])  # fills the caches
        for _ in range(3):
            first.append(seconds(recognize, vocabulary, queries[:1]))
            ours.append((seconds(recognize, vocabulary, queries) - first[-1]) / (len(queries) - 1))
            peer.append(time_peer())
    ours, peer, first = map(np.median, (ours, peer, first))
    print(f"  {1e3 * ours:.1f} ms a word, peer {1e3 * peer:.1f} ms; start to first answer {first:.1f} s")
    return {"times faster than dtaidistance": float(peer / ours)}
