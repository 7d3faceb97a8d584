"""A fixed curve plus an Ornstein–Uhlenbeck process plus white noise: the paper's proposed model.

A one-state Kalman filter gives the exact likelihood in O(M) on any time grid. White noise alone is
the case of zero amplitude.
"""

from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full
from kuramoto_bayes.compiled.maths import exp, maximum, rsqrt
from kuramoto_bayes.estimators.order.observations import (
    Observations,
    finish,
    flow,
    is_new_step,
    new_score,
    observe,
)
from kuramoto_bayes.estimators.order.parameters import Parameters


@inline
def curve_noise(data: Observations, p: Parameters, gaussian: bool) -> Lanes:
    """The curve is Ott–Antonsen's or, if `gaussian`, that of uncoupled Gaussian frequencies."""
    R, stationary, score, now = p.R0, p.amplitude * p.amplitude, new_score(p.R0), 0.0
    x = a = d = memory = full(R, 0.0)
    variance = stationary
    for i in range(len(data.y)):
        step = data.steps[i]
        if is_new_step(data, i):
            a, d = gaussian_flow(p, now, step) if gaussian else flow(p.K, p.gamma, step)
            memory = exp((0.0 - p.rate) * step)
        now += step
        if gaussian:
            R, a = maximum(R * a, 1e-50), maximum(a * d, 1e-50)
        else:
            R = maximum(R * rsqrt(a + d * R * R), 1e-50)
        x *= memory
        variance = stationary + memory * memory * (variance - stationary)
        miss, precision, score = observe(data, i, p.scale * R + x, variance + p.white, score)
        x += variance * precision * miss
        variance = maximum(variance - variance * variance * precision, 0.0)
    return finish(score)


@inline
def gaussian_flow(p: Parameters, now: float, step: float) -> tuple[Lanes, Lanes]:
    """For R0 exp(−γt − s²t²/2): the ratio of R over this step, and of successive such ratios."""
    curvature = p.spread * p.spread * step
    return exp((0.0 - p.gamma) * step - curvature * (now + step / 2)), exp(curvature * -step)
