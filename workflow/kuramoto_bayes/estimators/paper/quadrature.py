"""The paper's two-parameter posterior by nested Gauss–Legendre quadrature along its ridge."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import kernel
from kuramoto_bayes.estimators.paper.empirical_bayes import estimates, free_energies, ladder_table
from kuramoto_bayes.estimators.paper.mass_search import new_search, search_gamma, search_lambda
from kuramoto_bayes.estimators.paper.paper_error import PaperError, paper_error
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.sampling.energy import energies
from kuramoto_bayes.sampling.result import TAILS, Fit, Marginal

_SLICES, _NODES = 128, 64  # values of λ, and values of γ for each
_LOG_DENSITY_RANGE = 22.0  # the grid reaches to where the density is e^−22 of its peak
_MAP_TOLERANCE = 1e-5  # in log density
_QUANTILE_RANGE_SDS, _BISECTIONS = 7, 18


class Grid(NamedTuple):
    """A row of nodes for each value of λ. Each node stands for the interval between two edges."""

    lam: Array
    lam_edges: Array
    gamma: Array
    gamma_edges: Array
    windows: Array  # a row for each λ, with the fields of its `Window`
    prior: Array  # the prior mass of each node
    error: Array

    def log_partition(self, beta: float) -> float:
        return float(np.log(self.weights(beta).sum()) - beta * self.error.min())

    def weights(self, beta: float) -> Array:
        return self.prior * np.exp(beta * (self.error.min() - self.error))


def integrate_posterior(t: Array, y: Array, settings: TableOne) -> Fit:
    """The same estimates as the paper's sampler, without Monte Carlo error."""
    model, box, b, M = paper_error(t, y), settings.box, settings.b, len(t)
    rough = new_search(model, box, 1 / (M * b[-1]), relative=20 / M)
    lowest = search_lambda(rough, *box[1], 0.0, 1.0).error
    rung, seen = int(free_energies(b, -M * b * lowest, M).argmin()), set()
    while rung not in seen:  # walk downhill in F, judging the neighbours from the present grid
        seen.add(here := rung)
        grid = _grid(model, box, M * b[here])
        near = np.arange(max(1, here - 1), min(len(b), here + 2))
        F = free_energies(b[near], np.array([grid.log_partition(M * b[k]) for k in near]), M)
        rung = int(near[F.argmin()])
    weights = grid.weights(M * b[here])
    weights /= weights.sum()
    best = _posterior_mode(model, box, grid, M * b[here])
    summary = estimates(settings, here, F[here - near[0]], best, _marginals(grid, weights))
    summary["ess"] = float(1 / (weights**2).sum())
    return Fit(summary, {}, _Ladder(model, settings))


class _Ladder(Mapping[str, Array]):
    """F(b) at every rung. It takes a grid for each, so it is computed when first looked at."""

    def __init__(self, model: PaperError, settings: TableOne) -> None:
        self._model, self._settings = model, settings

    @cached_property
    def _table(self) -> dict[str, Array]:
        b, box, M = self._settings.b, self._settings.box, len(self._model.y)
        logs = [_grid(self._model, box, beta).log_partition(beta) for beta in M * b[1:]]
        return ladder_table(b, free_energies(b, np.append(0.0, logs), M))

    def __getitem__(self, column: str) -> Array:
        return self._table[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)


@cache
def _gauss_legendre(count: int) -> tuple[Array, Array, Array]:
    """Gauss–Legendre nodes, weights and the edges between nodes on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2, np.append(0.0, np.cumsum(weights / 2))


def _grid(model: PaperError, box: Array, beta: float) -> Grid:
    search = new_search(model, box, _LOG_DENSITY_RANGE / beta)
    low, high, _, _ = search_lambda(search, *box[1], 0.0, 1.0)
    nodes, weights, edges = _gauss_legendre(_SLICES)
    lam, lam_edges = low + (high - low) * nodes, low + (high - low) * edges
    lam_prior = weights * (high - low) / (box[1, 1] - box[1, 0])
    search_gamma(search, lam, windows := np.empty((_SLICES, 4)))
    nodes, weights, edges = _gauss_legendre(_NODES)
    start, span = windows[:, :1], windows[:, 1:2] - windows[:, :1]
    x, x_edges = start + span * nodes, start + span * edges
    gamma, gamma_edges = (box[0, 0] + search.gamma_span * u * u * u for u in (x, x_edges))
    error = energies(model, np.stack([gamma.ravel(), lam.repeat(_NODES)])).reshape(x.shape)
    prior = lam_prior[:, None] * span * weights * 3 * x**2
    return Grid(lam, lam_edges, gamma, gamma_edges, windows, prior, error)


def _posterior_mode(model: PaperError, box: Array, grid: Grid, beta: float) -> Array:
    """(γ, λ) of the lowest error, searched for around the grid's best slice."""
    j = int(grid.windows[:, 3].argmin())
    near = np.flatnonzero(beta * (grid.windows[:, 3] - grid.windows[j, 3]) < 1)
    first, last = max(near[0] - 1, 0), min(near[-1] + 2, _SLICES)
    x = grid.windows[first:last, 0].min(), grid.windows[first:last, 1].max()
    search = new_search(model, box, _MAP_TOLERANCE / beta)
    lam = search_lambda(search, grid.lam_edges[first], grid.lam_edges[last], *x).best
    search_gamma(search, np.array([lam]), window := np.empty((1, 4)))
    return np.array([search.gamma_low + search.gamma_span * window[0, 2] ** 3, lam])


def _marginals(grid: Grid, weights: Array) -> dict[str, Marginal]:
    lam = grid.lam[:, None]
    cases = {
        "K": (2 * (grid.gamma - lam), 2 * (grid.gamma_edges - lam), weights),
        "gamma": (grid.gamma, grid.gamma_edges, weights),
        "lambda": (grid.lam[None], grid.lam_edges[None], weights.sum(axis=1)[None]),
    }
    marginals = {}
    for name, (values, edges, mass) in cases.items():
        mean = float((mass * values).sum())
        sd = float(np.sqrt((mass * (values - mean) ** 2).sum()))
        cumulative = np.zeros(edges.shape)
        np.cumsum(mass, axis=1, out=cumulative[:, 1:])
        reach = _QUANTILE_RANGE_SDS * sd
        low, high = (_quantile(edges, cumulative, p, mean - reach, mean + reach) for p in TAILS)
        marginals[name] = Marginal(mean, sd, low, high)
    return marginals


@kernel
def _quantile(edges: Array, cumulative: Array, p: float, low: float, high: float) -> float:
    """Bisect the sum of the rows' piecewise linear distribution functions."""
    for _ in range(_BISECTIONS):
        middle, below = (low + high) / 2, 0.0
        for j in range(len(edges)):
            left, right = 0, edges.shape[1] - 1
            while right - left > 1:
                k = (left + right) // 2
                left, right = (k, right) if edges[j, k] < middle else (left, k)
            share = (middle - edges[j, left]) / max(edges[j, right] - edges[j, left], 1e-300)
            node_mass = cumulative[j, right] - cumulative[j, left]
            below += cumulative[j, left] + min(max(share, 0.0), 1.0) * node_mass
        low, high = (middle, high) if below < p else (low, middle)
    return (low + high) / 2
