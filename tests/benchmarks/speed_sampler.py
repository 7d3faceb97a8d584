"""A Table I run against its baselines, and the other estimators against a Table I run."""

import numpy as np
from baselines import plain_errors
from timing import DATA, GAMMA, K, T, seconds, timed
from trials import header, row

from kuramoto_bayes import fit, oa_solution, simulate_kuramoto
from kuramoto_bayes.estimators.paper.reduced_error import ReducedError
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.sampling.coordinate_moves import coordinate_moves
from kuramoto_bayes.sampling.exchange import Schedule, advance, from_prior

EVALUATIONS = 5_000_000


def without_likelihood(rng):
    """The limit to what a faster likelihood could gain: the energy is a sum of no terms."""
    table, flat = TableOne(), ReducedError(*np.zeros((3, 0), np.float32))
    replicas = from_prior(flat, table.box, table.b.astype(np.float32), rng)
    moves = coordinate_moves(np.full(len(replicas.moved), 0.01, np.float32), 200, 0.6, 0.05)
    advance(flat, moves, replicas, Schedule(table.steps, table.exchange_every, table.keep_every))


def report(given):
    rng = np.random.default_rng(1)
    run = seconds(fit, T, DATA, preset="paper", repeats=15)
    header("Work", "Seconds", "Table I runs")

    def show(label, cost):
        row(label, f"{cost:.3g}", f"{cost / run:.3g}")

    show("A Table I run", run)
    gamma, lam = rng.uniform(0.01, 0.2, (2, EVALUATIONS))
    plain_errors(gamma[:1], lam[:1], T, DATA)
    show("Its evaluations in a plain compiled loop", timed(plain_errors, gamma, lam, T, DATA)[0])
    show("Its moves and exchanges alone", seconds(without_likelihood, rng))
    show("Quadrature", seconds(fit, T, DATA, preset="paper", engine="quadrature", repeats=25))
    longer = np.linspace(0, 50, 1001)
    noisy = rng.normal(oa_solution(longer, K, GAMMA), 0.01)
    show("A Table I run on 1001 points", seconds(fit, longer, noisy, preset="paper", repeats=3))

    records = [simulate_kuramoto(GAMMA * rng.standard_cauchy(1000), K, T) for _ in range(10)]
    fit(T, records[0])
    for noise in ("white", "ou", "finite-size", "auto"):
        for compare in (False, True):
            runs = [timed(fit, T, R, noise=noise, compare=compare) for R in records]
            ess = min(result.summary()["ess"] for _, result in runs)
            extra = " with the Bayes factor" if compare else ""
            show(f"`{noise}`{extra}, ESS ≥ {ess:.0f}", np.mean([cost for cost, _ in runs]))
    for points in (101, 1001, 10001):
        t = np.linspace(0, 50, points)
        R = rng.normal(simulate_kuramoto(GAMMA * rng.standard_cauchy(1000), K, t), 0.01)
        cost = seconds(fit, t, R, noise="finite-size", compare=False, repeats=1)
        show(f"`finite-size` on {points} noisy points", cost)
