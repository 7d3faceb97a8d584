"""An independent stream of random numbers in every lane: xoshiro128+ (Blackman and Vigna 2021)."""

import math

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, load, sqrt, store, to_float
from kuramoto_bayes.compiled.maths import log, sin


def new_streams(rng: np.random.Generator, count: int) -> Array:
    """The states of `count` streams. No word is zero, so no state is."""
    return rng.integers(1, 2**32, size=(4, count), dtype=np.uint32)


@inline
def uniform(streams: Array, start: int, like: Array) -> Lanes:
    """Uniform on a grid of 2**23 points in (0, 1) that is symmetric about 1/2."""
    a, b = load(streams[0], start), load(streams[1], start)
    c, d = load(streams[2], start), load(streams[3], start)
    word = a + d
    c ^= a
    d ^= b
    store(streams[0], start, a ^ d)
    store(streams[1], start, b ^ c)
    store(streams[2], start, c ^ (b << 9))
    store(streams[3], start, (d << 11) | (d >> 21))
    return (to_float(word >> 9, like) + 0.5) * 2.0**-23


@inline
def normal(streams: Array, start: int, like: Array) -> Lanes:
    """Standard normal, by the Box–Muller transform."""
    radius = sqrt(-2.0 * log(uniform(streams, start, like)))
    return radius * sin(math.pi * (uniform(streams, start, like) - 0.5))
