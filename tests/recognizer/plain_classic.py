"""The published method, transcribed into plain loops over whole numbers and fractions."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise


def eight_bit(samples):
    return [min(255, max(0, round(128 * float(sample)) + 128)) for sample in samples]


def ratios(x):
    found = []
    for start in range(0, len(x) - 255, 256):
        pairs = list(pairwise(x[start : start + 256]))
        found.append(sum(abs(b - a) for a, b in pairs) / max(1, sum(a == b for a, b in pairs)))
    return found


def endpoints(x):
    """The first sample of each word, and the one after its last."""
    values = ratios(x)
    counts = Counter(round(10 * value) for value in values[: 30_000 // 256])
    start_threshold = max(sorted(counts), key=counts.get) / 10 + 0.1
    words, block = [], 0
    while block + 5 <= len(values):
        if not all(value > start_threshold for value in values[block : block + 5]):
            block += 1
            continue
        end = block + 5
        while any(value >= 10 * start_threshold for value in values[end : end + 40]):  # 10,000 samples
            end += 1
        words.append((256 * block, 256 * end))
        block = end + 40
    return words


def smoothed(x, passes=10):
    x = [Fraction(value) for value in x]
    for _ in range(passes):
        x = [x[i] if i in (0, len(x) - 1) else (x[i - 1] + x[i] + x[i + 1]) / 3 for i in range(len(x))]
    return x


def maxima(x):
    found = []
    for first in range(1, len(x) - 1):
        if x[first] > x[first - 1]:
            last = first
            while last + 1 < len(x) and x[last + 1] == x[first]:
                last += 1
            if last + 1 < len(x) and x[last + 1] < x[first]:
                found.append((first + last) // 2)
    return found


def length_class(length):
    if length < 20:
        return length
    if length < 50:
        return int(20 + (length - 20) / 6)
    return int(25 + (length - 50) / 10) if length < 90 else 29


def vectors(word):
    x = smoothed(word[:10_000])
    x += [x[-1]] * (10_000 - len(x))
    peaks, word_range, found = maxima(x), max(x) - min(x), []
    for start in range(0, 27 * 368, 368):
        frame = x[start : start + 368]
        lengths = [length_class(b - a) for a, b in pairwise(p for p in peaks if start <= p < start + 368)]
        shares = [lengths.count(length) / max(1, len(lengths)) for length in range(2, 30)]
        found.append([*shares, float((max(frame) - min(frame)) / word_range)])
    return found


def distance(first, second):
    cost = {}
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            before = [cost[cell] for cell in ((i - 1, j), (i, j - 1), (i - 1, j - 1)) if cell in cost]
            cost[i, j] = sum(abs(u - v) for u, v in zip(a, b, strict=True)) + min(before, default=0)
    return cost[26, 26]
