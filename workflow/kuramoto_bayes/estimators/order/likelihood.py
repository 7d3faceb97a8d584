"""A model of the population with a noise model, priors and data, as an energy for the sampler."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled import elementary
from kuramoto_bayes.compiled.expressions import ONE, if_less, log, substitute, symbol
from kuramoto_bayes.compiled.jit import implements
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, load, padded, store, where
from kuramoto_bayes.compiled.recurrence import (
    ADVANCE,
    BEGIN,
    RETIME,
    Routine,
    compile_recurrence,
    run,
)
from kuramoto_bayes.estimators.order.observations import MEASURED_R, SEEN, is_seen
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.priors import RESOLUTION, WIDE, Prior, Shape
from kuramoto_bayes.noise.kalman import COLUMNS, SCALE, Noise
from kuramoto_bayes.sampling.energy import VERY_UNLIKELY, energies, energy

_TERMS_PER_LOGARITHM = 8  # the product of so many precisions stays within the range of floats


class Likelihood(NamedTuple):
    """All that the kernel needs. The first row of `work` is −log of the priors' density. Then come
    the error and the precision of each quantity that is measured."""

    address: int
    work: Array
    coordinate_rows: Array  # the row of `work` for each row of the sampled state
    quantities: int
    rows: Array  # see observations.py
    record: Array  # step × (error, precision, …) × column, which is filled unless it is empty


@implements(energy, Likelihood)
def _energy(model: Any, theta: Array, start: int) -> Lanes:
    """−log likelihood, less the log of each prior that is not flat in its sampled coordinate."""
    work, rows = model.work, model.rows
    for k in range(len(model.coordinate_rows)):
        store(work[model.coordinate_rows[k]], 0, load(theta[k], start))
    run(model.address, BEGIN, work, rows[0])
    total, precisions, terms = full(work, 0.0), full(work, 1.0), 0
    for i in range(len(rows)):
        if i == 0 or rows[i, 0] != rows[i - 1, 0]:
            run(model.address, RETIME, work, rows[i])
        run(model.address, ADVANCE, work, rows[i])
        for k in range(model.quantities if rows[i, SEEN] else 0):
            error, precision = load(work[1 + 2 * k], 0), load(work[2 + 2 * k], 0)
            total += error * error * precision
            precisions *= precision
            terms += 1
            if terms % _TERMS_PER_LOGARITHM == 0:
                total, precisions = total - elementary.log(precisions), full(work, 1.0)
        for k in range(model.record.shape[1] if len(model.record) else 0):
            store(model.record[i, k], start, load(work[1 + k], 0))
    total += terms * math.log(math.tau) - elementary.log(precisions)
    value = 0.5 * total + load(work[0], 0)
    return where((value < VERY_UNLIKELY) & (value > -VERY_UNLIKELY), value, VERY_UNLIKELY)


@dataclass(frozen=True)
class Target:
    """exp(−energy), averaged over `box`, is the evidence. `names` are the rows of the box."""

    likelihood: Likelihood
    priors: Mapping[str, Prior]  # of the fixed parameters too
    names: list[str]
    box: Array

    @property
    def is_wide(self) -> bool:
        return any(prior.shape is WIDE for prior in self.priors.values())

    def values(self, theta: Array) -> dict[str, Array]:
        """The parameters that the rows of `theta` stand for."""
        return {name: self.priors[name].values(theta[k]) for k, name in enumerate(self.names)}

    def all_values(self, theta: Array) -> dict[str, Array]:
        """With the fixed ones."""
        fixed = {name: np.full(theta.shape[1:], prior.low) for name, prior in self.priors.items()}
        return fixed | self.values(theta)

    def misfit(self, theta: Array) -> Array:
        """The energy of each column of `theta`, without the density of a wide prior."""
        wide = [k for k, name in enumerate(self.names) if self.priors[name].shape is WIDE]
        return energies(self.likelihood, theta) + np.log(np.cosh(theta[wide])).sum(axis=0)

    def with_rows(self, rows: Array) -> "Target":
        return replace(self, likelihood=self.likelihood._replace(rows=rows))

    def errors(self, theta: Array) -> tuple[Array, Array, Array]:
        """The energies, and the one-step prediction errors with their precisions. Those have a
        row for each quantity at each time, and a column for each of `theta`."""
        energy, record = self._recorded(theta, self.likelihood.rows)
        pairs = record[is_seen(self.likelihood.rows)].reshape(-1, 2, theta.shape[1])
        return energy, pairs[:, 0], pairs[:, 1]

    def innovations(self, theta: Array) -> Array:
        """The standardised prediction errors at one point of the box, as quantity × time."""
        _, errors, precisions = self.errors(theta[:, None])
        return (errors * np.sqrt(precisions)).reshape(-1, self.likelihood.quantities).T

    def forecast(self, theta: Array, rows: Array) -> tuple[Array, Array]:
        """The mean and the SD of R at the seen `rows`, had nothing been measured: time × column."""
        unseen = rows.copy()
        unseen[:, [SEEN, MEASURED_R]] = 0
        record = self._recorded(theta, unseen)[1][is_seen(rows)]
        return -record[:, 0], record[:, 1] ** -0.5

    def _recorded(self, theta: Array, rows: Array) -> tuple[Array, Array]:
        record = np.empty((len(rows), 2 * self.likelihood.quantities, padded(theta.shape[1])))
        energy = energies(self.likelihood._replace(rows=rows, record=record), theta)
        return energy, record[:, :, : theta.shape[1]]


def build_target(
    model: Model,
    noise: Noise,
    priors: Mapping[str, Prior],
    rows: Array,
    constants: Mapping[str, float],
    with_phase: bool = False,
    is_scaled: bool = False,
) -> Target:
    """With `is_scaled`, the data are R times the parameter `scale`."""
    shapes = tuple((name, prior.shape) for name, prior in priors.items())
    routine = _compiled(model, noise, shapes, with_phase, is_scaled)
    inputs = dict(constants)
    for name, prior in priors.items():
        low, high = prior.ends
        inputs |= dict(zip(_input_names(name), (low, low, high, prior.unit), strict=True))
    names = [name for name, prior in priors.items() if prior.low < prior.high]
    # A parameter that the equations have lost, such as α for uncoupled cells, goes to a spare row.
    work = routine._replace(rows=routine.rows + 1).workspace(inputs)
    places = [routine.inputs.get(_input_names(name)[0], routine.rows) for name in names]
    likelihood = Likelihood(
        routine.address, work, np.array(places, int), 1 + with_phase, rows, np.empty((0, 0, WIDTH))
    )
    box = np.array([priors[name].ends for name in names]).reshape(-1, 2)
    return Target(likelihood, priors, names, box)


def _input_names(name: str) -> list[str]:
    return [f"{what} of {name}" for what in ("coordinate", "low end", "high end", "unit")]


@cache
def _compiled(
    model: Model,
    noise: Noise,
    shapes: tuple[tuple[str, Shape], ...],
    with_phase: bool,
    is_scaled: bool,
) -> Routine:
    """The bounds of the priors are inputs, so all records share this code."""
    states, errors, resolution = noise.filter(model, with_phase)
    values, density = {}, ONE
    for name, shape in shapes:
        u, low, high, unit = map(symbol, _input_names(name))
        values[symbol(name)] = shape.value(u) * (unit if shape is WIDE else ONE)
        density *= if_less(low, high, shape.density(u, low, high), ONE)
    values[SCALE] = values[symbol("scale")] if is_scaled else ONE
    (density,) = substitute([density], {RESOLUTION: resolution})
    outputs = [-log(density), *(each for pair in errors for each in pair)]
    starts, followers = zip(*states.values(), strict=True)
    nodes = substitute([*outputs, *starts, *followers], values)
    outputs, rest = nodes[: len(outputs)], nodes[len(outputs) :]
    pairs = zip(rest[: len(states)], rest[len(states) :], strict=True)
    return compile_recurrence(dict(zip(states, pairs, strict=True)), outputs, COLUMNS)
