"""An independent stream of random numbers in every lane: xoshiro128+ (Blackman and Vigna 2021)."""

import math

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, load, sqrt, store, to_float, where
from kuramoto_bayes.compiled.maths import log, maximum, sin

Words = tuple[Lanes, Lanes, Lanes, Lanes]  # the state of a stream


def new_streams(rng: np.random.Generator, count: int) -> Array:
    """The states of `count` streams. No word is zero, so no state is."""
    return rng.integers(1, 2**32, size=(4, count), dtype=np.uint32)


@inline
def _load_words(streams: Array, start: int) -> Words:
    a, b = load(streams[0], start), load(streams[1], start)
    return a, b, load(streams[2], start), load(streams[3], start)


@inline
def _store_words(streams: Array, start: int, words: Words) -> None:
    for k in range(len(words)):
        store(streams[k], start, words[k])


@inline
def _next(words: Words, like: Array) -> tuple[Lanes, Words]:
    a, b, c, d = words
    value = (to_float((a + d) >> 9, like) + 0.5) * 2.0**-23
    c ^= a
    d ^= b
    return value, (a ^ d, b ^ c, c ^ (b << 9), (d << 11) | (d >> 21))


@inline
def uniform(streams: Array, start: int, like: Array) -> Lanes:
    """Uniform on a grid of 2**23 points in (0, 1) that is symmetric about 1/2."""
    value, words = _next(_load_words(streams, start), like)
    _store_words(streams, start, words)
    return value


@inline
def fill_uniform(streams: Array, rows: Array) -> None:
    """The same for each of many rows, which is faster because the state stays in registers."""
    for start in range(0, streams.shape[1], WIDTH):
        words = _load_words(streams, start)
        for row in range(len(rows)):
            value, words = _next(words, rows)
            store(rows[row], start, value)
        _store_words(streams, start, words)


@inline
def normal(streams: Array, start: int, like: Array) -> Lanes:
    """Standard normal."""
    return normal_pair(uniform(streams, start, like), uniform(streams, start, like))[0]


@inline
def normal_pair(u: Lanes, v: Lanes) -> tuple[Lanes, Lanes]:
    """Two independent standard normals from two uniforms, by the Box–Muller transform."""
    radius, angle = sqrt(-2.0 * log(u)), 2 * math.pi * (v - 0.5)
    beyond = math.pi / 2 - maximum(angle, 0.0 - angle)  # whose sine is the angle's cosine
    within = math.pi / 2 - maximum(beyond, 0.0 - beyond)
    return radius * sin(beyond), radius * sin(where(angle > 0.0, within, 0.0 - within))
