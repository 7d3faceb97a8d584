"""Fit a sum of waves to many traces in one window, each with its own frequency and its own gaps.

The fit is by weighted least squares, with a trace in each lane.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline, kernel
from kuramoto_bayes.compiled.lanes import WIDTH, aligned, full, load, padded, store, where
from kuramoto_bayes.compiled.maths import cos_and_sin, exp, wrap


class Window(NamedTuple):
    """Each has an entry for each frame."""

    x: Array  # the time
    weight: Array
    trends: Sequence[Array]  # the shapes of the terms that do not oscillate
    waves: Sequence[tuple[int, Array]]  # (k, shape) for a term shape·exp(growth·x + ik·rate·x)


class WaveFit(NamedTuple):
    """Each has a column for each trace."""

    trends: Array  # their coefficients
    waves: Array  # their complex amplitudes: the trace holds the real part of amplitude × term
    residual: Array  # of each frame, or 0 where it is missing


class _Terms(NamedTuple):
    """The trends, and then a cosine and a sine for each wave."""

    x: Array
    weight: Array
    shapes: Array  # term × frame
    harmonics: Array  # of each wave, in ascending order


def fit_waves(window: Window, values: Array, rate: Array, growth: Array, ridge: Array) -> WaveFit:
    """`values` is frame × trace, with NaN where missing. `ridge` is added to the diagonal of the
    normal equations. It is term × trace, where each wave counts as two terms."""
    (frames, count), first_wave = values.shape, len(window.trends)
    shapes = np.array([*window.trends, *(shape for _, shape in window.waves for _ in range(2))])
    terms = _Terms(window.x, window.weight, shapes, np.array([k for k, _ in window.waves]))

    def in_lanes(rows: Array, height: int) -> Array:
        wide = np.ones((height, padded(count)))
        wide[:, :count] = rows
        return wide

    residual, coefficients = in_lanes(values, frames), in_lanes(ridge, len(shapes))
    design = aligned(np.zeros((len(shapes) + 1, frames, WIDTH)))
    normal = aligned(np.zeros((len(shapes), len(shapes) + 1, WIDTH)))
    _fit(terms, in_lanes(np.array([rate, growth]), 2), residual, coefficients, design, normal)
    found = coefficients[:, :count]
    waves = found[first_wave::2] - 1j * found[first_wave + 1 :: 2]
    return WaveFit(found[:first_wave], waves, residual[:, :count])


@kernel
def _fit(
    terms: _Terms, rates: Array, values: Array, ridge: Array, design: Array, normal: Array
) -> None:
    """Replace `values` by the residuals and `ridge` by the coefficients. The rest is scratch."""
    size = len(normal)
    for start in range(0, values.shape[1], WIDTH):
        _fill_design(terms, rates, values, start, design)
        for i in range(size):
            for j in range(i, size + 1):
                product = load(ridge[i], start) if i == j else full(ridge, 0.0)
                for frame in range(len(values)):
                    weighted = load(design[i, frame], 0) * terms.weight[frame]
                    product += weighted * load(design[j, frame], 0)
                store(normal[i, j], 0, product)
        _solve(normal, ridge, start)
        for frame in range(len(values)):
            rest = load(design[size, frame], 0)
            for i in range(size):
                rest -= load(design[i, frame], 0) * load(ridge[i], start)
            store(values[frame], start, rest)


@inline
def _fill_design(terms: _Terms, rates: Array, values: Array, start: int, design: Array) -> None:
    """A row for each term and a last one for the values. All are 0 in a frame that is missing."""
    first_wave = len(terms.shapes) - 2 * len(terms.harmonics)
    for frame in range(len(values)):
        value, x = load(values[frame], start), terms.x[frame]
        is_present = value >= value  # which NaN is not
        store(design[-1, frame], 0, where(is_present, value, 0.0))
        present = where(is_present, full(value, 1.0), 0.0)
        for i in range(first_wave):
            store(design[i, frame], 0, present * terms.shapes[i, frame])
        cos, sin = cos_and_sin(wrap(load(rates[0], start) * x))
        real, imag, k = present * exp(load(rates[1], start) * x), full(value, 0.0), 0
        for wave in range(len(terms.harmonics)):
            while k < terms.harmonics[wave]:
                real, imag, k = real * cos - imag * sin, real * sin + imag * cos, k + 1
            i = first_wave + 2 * wave
            store(design[i, frame], 0, real * terms.shapes[i, frame])
            store(design[i + 1, frame], 0, imag * terms.shapes[i, frame])


@inline
def _solve(normal: Array, solution: Array, start: int) -> None:
    """Gaussian elimination on the upper triangle of symmetric, positive definite equations, whose
    last column is the right-hand side."""
    size = len(normal)
    for pivot in range(size):
        inverse = 1.0 / load(normal[pivot, pivot], 0)
        for i in range(pivot + 1, size):
            factor = load(normal[pivot, i], 0) * inverse
            for j in range(i, size + 1):
                store(normal[i, j], 0, load(normal[i, j], 0) - factor * load(normal[pivot, j], 0))
    for i in range(size - 1, -1, -1):
        rest = load(normal[i, size], 0)
        for j in range(i + 1, size):
            rest -= load(normal[i, j], 0) * load(solution[j], start)
        store(solution[i], start, rest / load(normal[i, i], 0))
