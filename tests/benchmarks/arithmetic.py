"""Köhler's execution-layer methods against plain float32:  python -m tests.benchmarks.arithmetic

They were made for a processor with no floating-point unit. The shapes are the default engine's own.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

import timeit

import numpy as np

LN2 = np.float32(np.log(2))


def compare(title, methods):
    """The first method is the reference."""
    print(title)
    reference = next(iter(methods.values()))()
    for name, method in methods.items():
        microseconds = 1e6 * min(timeit.repeat(method, number=10, repeat=7)) / 10
        print(f"  {name:42}{microseconds:8.0f} µs   largest error {np.abs(method() - reference).max():.1g}")


def products(rng):
    heard, stored = (rng.normal(size=(rows, 96)).astype(np.float32) for rows in (20, 2000))
    heard, stored = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in (heard, stored))

    def integers(vectors, axis):
        """Scaled so that a sum of 96 products cannot overflow."""
        scale = np.sqrt(np.iinfo(np.int32).max / 96) / np.abs(vectors).max(axis=axis, keepdims=True)
        return (vectors * scale).astype(np.int32), scale

    def integer_product(axis):
        b, b_scale = integers(stored, axis)

        def product():
            a, a_scale = integers(heard, axis)
            return (a @ b.T) / (a_scale * b_scale.T)

        return product

    step = np.abs(stored).max() / 127
    small = np.rint(stored / step).astype(np.int8)
    # For each value of each heard frame, its product with all 256 levels.
    places = (small.astype(np.intp) + 128 + 256 * np.arange(96)).T.copy()
    levels = np.arange(-128, 128, dtype=np.float32) * step

    def looked_up():
        return np.stack([np.outer(frame, levels).take(places).sum(axis=0) for frame in heard])

    compare(
        "20 frames against 2,000, of 96 values",
        {
            "float32": lambda: heard @ stored.T,
            "8-bit templates, widened for the product": lambda: (heard * step) @ small.astype(np.float32).T,
            "integer product, one scale": integer_product(None),
            "integer product, a scale for each row": integer_product(1),
            "8-bit templates and lookup tables": looked_up,
        },
    )


def logarithms(rng):
    power = np.exp(rng.uniform(-11, 0, (40, 48, 32))).astype(np.float32)
    bits = power.view(np.int32)

    def exponent():
        return ((bits >> 23) - 127).astype(np.float32)

    def with_mantissa(log2_of):
        return lambda: (exponent() + log2_of(((bits & 0x7FFFFF) | 0x3F800000).view(np.float32))) * LN2

    table = np.log(((np.arange(1, 0x7F80, dtype=np.int32) << 16) | 0x8000).view(np.float32))
    compare(
        "The logarithms of 48 templates' bands",
        {
            "float32": lambda: np.log(power),
            "e": lambda: exponent() * LN2,
            "e + m - 1": with_mantissa(lambda m: m - 1),
            "e + (m - 1)(3 - m) / (2 ln 2)": with_mantissa(lambda m: (m - 1) * (3 - m) / (2 * LN2)),
            "e + (m - 1)(5 - m) / 3": with_mantissa(lambda m: (m - 1) * (5 - m) / 3),
            "a lookup table on the top 16 bits": lambda: table.take((bits >> 16) - 1),
        },
    )


if __name__ == "__main__":
    products(np.random.default_rng(0))
    logarithms(np.random.default_rng(0))
