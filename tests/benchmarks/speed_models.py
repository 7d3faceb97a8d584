"""Any model with its evidence: against dynesty on the same compiled likelihood, and as it grows."""

import os
import sys
import tempfile
import time

import dynesty
import numpy as np
from processes import measured
from trials import header, row

from kuramoto_bayes.estimators.order.priors import time_scales
from kuramoto_bayes.estimators.order.problem import Problem
from kuramoto_bayes.estimators.order.search import Effort
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.sampling.energy import energies
from single_oscillators import SIX, order_parameter

LIVE_POINTS, SEEDS = 500, 5
COMPILING = """
import sys, time
import numpy as np
from kuramoto_bayes import compare_models
t = np.linspace(0, 50, 101)
R = np.random.default_rng(0).normal(np.exp(-0.05 * t), 0.01)
def seconds(model):
    start = time.process_time()
    compare_models(t, R, [model], noise="finite-size")
    return time.process_time() - start
extra = [seconds(model) - seconds(model) for model in ("uncoupled", "triadic", "forced", "bimodal")]
open(sys.argv[1], "w").write(" ".join(map(str, extra)))
"""


def cpu_timed(function, *arguments, **options):
    start = time.process_time()
    result = function(*arguments, **options)
    return time.process_time() - start, result


def series(name, points=121):
    t, rng = np.linspace(0, 60, points), np.random.default_rng(0)
    return t, rng.normal(abs(order_parameter(name, load_model(name).example, 3000, t, rng)), 0.005)


def ours(name, t, R, seed=0):
    """One of the fits of a comparison, on every point."""
    problem = Problem(t, R, time_scales(t, R, t[0], may_oscillate=True), {}, {}, [seed])
    return problem.fit(load_model(name), "finite-size", Effort(seeks_peaks=True)).posterior


def nested(target):
    low, high = target.box.T
    sampler = dynesty.NestedSampler(
        lambda theta: -energies(target.likelihood, theta[:, None])[0],
        lambda u: low + u * (high - low),
        len(low),
        nlive=LIVE_POINTS,
        sample="rwalk",
        rstate=np.random.default_rng(0),
    )
    sampler.run_nested(print_progress=False)
    return sampler.results.logz[-1], sampler.results.logzerr[-1]


def report(given):
    _against_dynesty()
    header("Points", "CPU seconds for `forced`", "Over the row above")
    before = np.nan
    for points in 101, 1001:
        cost = cpu_timed(ours, "forced", *series("forced", points))[0]
        row(str(points), f"{cost:.2f}", f"{cost / before:.1f}".replace("nan", "–"))
        before = cost
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(f"{folder}/R.csv", np.transpose(series("forced", 1000)), delimiter=",")
        command = [sys.executable, "-c", "from kuramoto_bayes.cli import main; main()"]
        usage = measured([*command, "compare", "R.csv"], folder)
        print(
            f"\nThe catalogue on 1,000 points: {usage.cpu_seconds:.0f} s, {usage.megabytes:.0f} MB."
        )
        empty = os.environ | {"NUMBA_CACHE_DIR": folder, "XDG_CACHE_HOME": folder}
        measured([sys.executable, "-c", COMPILING, "seconds"], folder, empty)
        first, *others = np.loadtxt(f"{folder}/seconds")
    print(f"Compiling: {first:.1f} s for the sampler, and at most {max(others):.1f} s for a model.")


def _against_dynesty():
    header("Model", "CPU seconds", "dynesty", "Ratio", "Log evidence", "SD over seeds", "dynesty's")
    ratios = []
    for name in SIX:
        t, R = series(name)
        ours(name, t, R)
        costs, runs = zip(
            *(cpu_timed(ours, name, t, R, seed) for seed in range(SEEDS)), strict=True
        )
        (F, errors), cost = np.transpose([run.evidence for run in runs]), np.mean(costs)
        theirs, (evidence, error) = cpu_timed(nested, runs[0].target)
        ratios.append(theirs / cost)
        found = f"{-F.mean():.2f} ± {errors.mean():.2f}", f"{F.std(ddof=1):.2f}"
        times = f"{cost:.2f}", f"{theirs:.0f}", f"{ratios[-1]:.0f}"
        row(f"`{name}`", *times, *found, f"{evidence:.2f} ± {error:.2f}")
    print(f"\nThe geometric mean of the ratios is {np.exp(np.log(ratios).mean()):.0f}.")
