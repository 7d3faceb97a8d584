"""A fixed curve plus an Ornstein–Uhlenbeck process plus white noise: the paper's proposed model.

A one-state Kalman filter gives the exact likelihood in O(M) on any time grid. White noise alone is
the case of zero amplitude.
"""

from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full
from kuramoto_bayes.compiled.maths import exp, maximum, rsqrt
from kuramoto_bayes.estimators.order.observations import (
    TINY,
    Observations,
    is_new_step,
    negative_log_likelihood,
    new_likelihood,
    observe,
    ott_antonsen_step,
)
from kuramoto_bayes.estimators.order.parameters import Parameters


@inline
def curve_noise(data: Observations, p: Parameters, gaussian: bool) -> Lanes:
    """The curve is Ott–Antonsen's or, if `gaussian`, that of uncoupled Gaussian frequencies.

    x is the filter's estimate of the Ornstein–Uhlenbeck process, and `memory` its correlation over
    one step. a and d are the coefficients that take the curve over that step.
    """
    R, stationary, running, now = p.R0, p.ou_sd * p.ou_sd, new_likelihood(p.R0), 0.0
    x = a = d = memory = full(R, 0.0)
    variance = stationary
    for i in range(len(data.y)):
        step = data.steps[i]
        if is_new_step(data, i):
            a, d = (
                gaussian_decay_step(p, now, step)
                if gaussian
                else ott_antonsen_step(p.K, p.gamma, step)
            )
            memory = exp((0.0 - p.ou_rate) * step)
        now += step
        if gaussian:
            R, a = maximum(R * a, TINY), maximum(a * d, TINY)
        else:
            R = maximum(R * rsqrt(a + d * R * R), TINY)
        x *= memory
        variance = stationary + memory * memory * (variance - stationary)
        innovation, precision, running = observe(
            data, i, p.scale * R + x, variance + p.white_variance, running
        )
        x += variance * precision * innovation
        variance = maximum(variance - variance * variance * precision, 0.0)
    return negative_log_likelihood(running)


@inline
def gaussian_decay_step(p: Parameters, now: float, step: float) -> tuple[Lanes, Lanes]:
    """For R0 exp(−γt − s²t²/2): the ratio of R over this step, and of successive such ratios."""
    curvature = p.spread * p.spread * step
    return exp((0.0 - p.gamma) * step - curvature * (now + step / 2)), exp(curvature * -step)
