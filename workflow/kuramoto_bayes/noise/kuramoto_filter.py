"""Finite-size noise for the Kuramoto model with Lorentzian frequencies. See docs/methods.md.

This special case has exact steps, and linearises about its own estimate of R and not about the
curve. So it follows a small population too, and one whose R has sunk into its noise.
"""

from kuramoto_bayes.compiled.expressions import (
    TINY,
    ZERO,
    Real,
    absolute,
    exp,
    maximum,
    minimum,
    rsqrt,
    sqrt,
    symbol,
)
from kuramoto_bayes.models.curve import STEP, ott_antonsen_step
from kuramoto_bayes.noise.kalman import MEASURED_R, SCALE, SEEN, SIGMA, Filter

N = symbol("N")
_LEAST_KICK = 1e-40


def kuramoto_filter(K: Real, gamma: Real, R0: Real) -> Filter:
    """The states are r, the population's own order parameter, and ξ, its sampling error.

    dr = (−λr − Kr³/2 + Kr²ξ/2) dt + dW and dξ = −(γ + Kr²/2) ξ dt + dW, with one noise of
    intensity γ/N in both.

    rr, rx and xx are the entries of the covariance of (r, ξ). A kick is the noise dW of one step.
    """
    names = r, xi, rr, rx, xx = [symbol(f"{name} of R") for name in ("r", "ξ", "rr", "rξ", "ξξ")]
    a, d = ott_antonsen_step(K, gamma)
    # Kicks older than this have died away, so a longer step gathers no more of them.
    memory_time = 2 / maximum(maximum(gamma, TINY), absolute(gamma - 0.5 * K))
    kick = gamma / N * minimum(memory_time, STEP)

    # Predict: move the states and their covariance along the deterministic equations.
    shrink = rsqrt(a + d * minimum(r * r, 1))
    pull = shrink * sqrt(a)  # exp(−∫ K r²/2 dt)
    response, memory = shrink * pull, exp(-gamma * STEP) * pull  # of r and of ξ, to a kick to both
    r_from_r = response * pull
    r_from_xi = response - r_from_r
    r, xi = shrink * r + r_from_xi * xi, memory * xi
    with_r, with_xi = r_from_r * rr + r_from_xi * rx, r_from_r * rx + r_from_xi * xx
    rr = maximum(with_r * r_from_r + with_xi * r_from_xi, 0)
    rx, xx = with_xi * memory, memory * memory * xx

    # Add the step's noise. r is the modulus of a complex number, so it has a Rice distribution.
    to_r, to_xi = 0.5 + 0.5 * response, 0.5 + 0.5 * memory
    q = kick * to_r * to_r + _LEAST_KICK
    excess = rice_excess(r * r, q)
    mean_square = r * r + q * (1 + excess)
    slope = r * rsqrt(mean_square)  # of the Rice mean against r
    r = sqrt(mean_square + (1 - slope * slope) * rr)
    rr = slope * slope * rr + q * (1 - excess)
    rx = slope * rx + kick * to_r * to_xi * (1 - excess)
    xx = xx + kick * to_xi * to_xi

    # Update with the measurement.
    error, precision = MEASURED_R - SCALE * r, 1 / (SCALE * SCALE * rr + SIGMA * SIGMA)
    weight = SCALE * SEEN * precision
    to_r, to_xi = weight * rr, weight * rx
    updated = [
        r + to_r * error,
        xi + to_xi * error,
        maximum(rr - to_r * (SCALE * rr), 0),
        rx - to_r * (SCALE * rx),
        xx - to_xi * (SCALE * rx),
    ]
    variance = (1 - R0 * R0) * 0.5 / N
    starts = [R0, ZERO, variance, variance, variance]
    states = dict(zip(names, zip(starts, updated, strict=True), strict=True))
    return Filter(states, [(error, precision)], resolution=1 / N)


def rice_excess(square: Real, q: Real) -> Real:
    """g such that |ν + complex noise of variance q per axis| has the mean sqrt(ν² + q(1 + g)) and
    the variance q(1 − g), for ν² = `square`. A rational fit, within 0.01 everywhere."""
    return 0.5708 * q * q / (q * q + 0.376 * q * square + 0.06 * square * square)
