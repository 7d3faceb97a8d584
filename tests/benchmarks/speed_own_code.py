"""Whether our own peak finder and optimiser pay, against those of scipy."""

import sys

import numpy as np
from processes import measured
from timing import DATA, T, seconds
from trials import header, row

from kuramoto_bayes import fit
from kuramoto_bayes.estimators.order.problem import build_problem
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.sampling.optimiser import minimise


def import_seconds(module):
    command = [sys.executable, "-c", f"import numpy, {module}"]
    return min(measured(command, ".").cpu_seconds for _ in range(3))


def report(given):
    from scipy.optimize import differential_evolution

    target = build_problem(T, DATA, [0]).fit(load_model("kuramoto"), "finite-size").posterior.target
    rng = np.random.default_rng(0)
    members = rng.uniform(target.box[:, :1], target.box[:, 1:], (len(target.box), 64))
    same = {"init": members.T, "maxiter": 60, "tol": 0, "polish": False}
    same |= {"strategy": "currenttobest1bin", "vectorized": True, "updating": "deferred"}
    ours = seconds(minimise, target.misfit, members, target.box, rng)
    theirs = seconds(differential_evolution, target.misfit, target.box, **same)
    base = import_seconds("kuramoto_bayes.rhythms.peaks")
    header("Work", "Seconds")
    row("A fit of R(t), Lorentzian alone", f"{seconds(fit, T, DATA, compare=False):.3f}")
    row("One search by our optimiser", f"{ours:.3f}")
    row("The same by scipy's", f"{theirs:.3f}")
    for module in "scipy.optimize", "scipy.signal":
        row(f"Importing `{module}`", f"{import_seconds(module) - base:.2f}")
