"""The Kuramoto integrator against RK4 at dt = 0.001, and against DOP853 at equal accuracy."""

import numpy as np
from baselines import mean_field
from scipy.integrate import solve_ivp
from timing import GAMMA, K, T, timed
from trials import header, row

from kuramoto_bayes import simulate_kuramoto
from kuramoto_bayes.dynamics.kuramoto import centred, integrate_to_tolerance
from kuramoto_bayes.dynamics.runge_kutta import integrate_rk4
from kuramoto_bayes.dynamics.splitting import integrate

RK4_STEP = 0.001


def _dop853(omega, reference, accuracy):
    """(seconds, steps) at the loosest tolerance that is as accurate. Phases grow without bound, so
    only the absolute tolerance is used.

    Above N = 10⁴ the whole record would take hours, so its start is timed and scaled. That favours
    DOP853, whose error has had no time to grow.
    """
    t = T if len(omega) <= 10**4 else T[: 2 + 400_000 // len(omega)]
    for tolerance in 10.0 ** -np.arange(1, 9, 0.5):
        problem = mean_field(omega, K), (0, t[-1]), np.zeros(len(omega)), "DOP853", t
        cost, solution = timed(solve_ivp, *problem, atol=tolerance, rtol=1e-12)
        R = [abs(np.exp(1j * phi).mean()) for phi in solution.y.T]
        if np.abs(R - reference[: len(t)]).max() <= accuracy:
            return np.array([cost, solution.nfev / 12]) * T[-1] / t[-1]  # 12 stages a step
    raise RuntimeError("DOP853 did not reach the accuracy")


def report(given):
    header(
        "N",
        "Seconds a dataset",
        "Over the row above",
        "Error in R",
        "ns per oscillator and step: ours, RK4, DOP853",
        "Faster than RK4",
        "Faster than DOP853",
    )
    sizes = (10**3, 10**4, 10**5, 10**6)
    omegas = [centred(GAMMA * np.random.default_rng(N).standard_cauchy(N)) for N in sizes]
    # The sizes take turns, so that a drift in the machine's speed falls on them alike.
    rounds = [[timed(simulate_kuramoto, omega, K, T)[0] for omega in omegas] for _ in range(15)]
    costs = np.median(rounds, axis=0)
    growths = ["–", *(f"{ratio:.1f}" for ratio in costs[1:] / costs[:-1])]
    for N, omega, ours, growth in zip(sizes, omegas, costs, growths, strict=True):
        z = np.ones(N)
        R, _, step = integrate_to_tolerance(omega, K, T, z)
        one_pass = timed(list, integrate(omega, K, T, z, step))[0]
        reference = np.fromiter(integrate(omega, K, T, z, step / 8), float)
        error = np.abs(R - reference).max()
        # RK4 is timed from the phases of mid-run, because sines of small angles are cheaper.
        steps, spread = 2 * 10**7 // N, np.exp(25j * omega)
        list(integrate_rk4(omega[:2], K, np.array([RK4_STEP]), z[:2], RK4_STEP))
        stretch = integrate_rk4(omega, K, np.array([steps * RK4_STEP]), spread, RK4_STEP)
        rk4 = timed(list, stretch)[0] / steps
        peer, peer_steps = _dop853(omega, reference, error)
        each = (1e9 * cost / N for cost in (one_pass * step / T[-1], rk4, peer / peer_steps))
        ratios = (f"{cost / ours:.0f}" for cost in (rk4 * T[-1] / RK4_STEP, peer))
        per_step = ", ".join(f"{ns:.1f}" if ns < 10 else f"{ns:.0f}" for ns in each)
        row(str(N), f"{ours:.2g}", growth, f"{error:.0e}", per_step, *ratios)
