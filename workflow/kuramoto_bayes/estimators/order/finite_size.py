"""The likelihood of R(t) for N oscillators, by two-state Kalman filters. See docs/methods.md."""

from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full, sqrt
from kuramoto_bayes.compiled.maths import exp, maximum, minimum, rsqrt
from kuramoto_bayes.estimators.order.curve_noise import gaussian_flow
from kuramoto_bayes.estimators.order.observations import (
    Observations,
    finish,
    flow,
    is_new_step,
    new_score,
    observe,
)
from kuramoto_bayes.estimators.order.parameters import Parameters

Covariance = tuple[Lanes, Lanes, Lanes]  # of two states: (first, cross, second)


@inline
def lorentzian_population(data: Observations, p: Parameters) -> Lanes:
    """The states are r, the population's own order parameter, and ξ, its sampling error.

    dr = (−λr − Kr³/2 + Kr²ξ/2) dt + dW and dξ = −(γ + Kr²/2) ξ dt + dW, with one noise of
    intensity γ/N in both. The filter linearises about its own estimate of r.
    """
    r, score = p.R0, new_score(p.R0)
    xi = a = d = root_a = decay = kick = full(r, 0.0)
    rr = rx = xx = (1.0 - r * r) * 0.5 / p.N
    intensity, lam = p.gamma / p.N, p.gamma - 0.5 * p.K
    # Kicks older than this have died away, so a longer step gathers no more of them.
    longest = 2.0 / maximum(maximum(p.gamma, 1e-50), maximum(lam, 0.0 - lam))
    for i in range(len(data.y)):
        step = data.steps[i]
        if is_new_step(data, i):
            a, d = flow(p.K, p.gamma, step)
            root_a, decay = sqrt(a), exp((0.0 - p.gamma) * step)
            kick = intensity * minimum(longest, step)
        shrink = rsqrt(a + d * minimum(r * r, 1.0))
        pull = shrink * root_a  # exp(−∫ K r²/2 dt)
        response, memory = shrink * pull, decay * pull  # of r and of ξ, to a kick to both
        keep = response * pull
        feed = response - keep
        r, xi = shrink * r + feed * xi, memory * xi
        rr, rx, xx = _transform((rr, rx, xx), keep, feed, full(r, 0.0), memory)

        to_r, to_xi = 0.5 + 0.5 * response, 0.5 + 0.5 * memory
        q = kick * to_r * to_r + 1e-40
        excess = rice_excess(r * r, q)
        mean_square = r * r + q * (1.0 + excess)
        slope = r * rsqrt(mean_square)  # of the Rice mean against r
        rr = maximum(rr, 0.0)
        r = sqrt(mean_square + (1.0 - slope * slope) * rr)
        rr = slope * slope * rr + q * (1.0 - excess)
        rx = slope * rx + kick * to_r * to_xi * (1.0 - excess)
        xx += kick * to_xi * to_xi

        variance = p.scale * p.scale * rr + p.white
        miss, precision, score = observe(data, i, p.scale * r, variance, score)
        r, xi, (rr, rx, xx) = _correct(r, xi, (rr, rx, xx), p.scale, miss, precision)
    return finish(score)


@inline
def gaussian_population(data: Observations, p: Parameters) -> Lanes:
    """Uncoupled Gaussian frequencies with phase diffusion, whose sampling error is smooth.

    That error is (1 − R²)x. The process x has variance 1/2N, the Matérn-3/2 correlation that
    matches exp(−s²τ²/2) at short lags, and loses further memory through diffusion.
    """
    R, score, now, stationary = p.R0, new_score(p.R0), 0.0, 0.5 / p.N
    x = v = xv = ratio = curvature = damping = full(R, 0.0)
    xx = vv = stationary
    for i in range(len(data.y)):
        step = data.steps[i]
        angle = p.spread * step
        if is_new_step(data, i):
            ratio, curvature = gaussian_flow(p, now, step)
            damping = exp(0.0 - angle)
        now += step
        R, ratio = maximum(R * ratio, 1e-50), maximum(ratio * curvature, 1e-50)
        size = maximum(1.0 - R * R, 1e-12)
        lost = p.diffusion_share * p.gamma * step * (2.0 - size) / size
        memory = damping / (1.0 + lost + 0.5 * lost * lost)
        turn = memory * angle
        x, v = (memory + turn) * x + turn * v, (memory - turn) * v - turn * x
        deficit = (xx - stationary, xv, vv - stationary)
        xx, xv, vv = _transform(deficit, memory + turn, turn, 0.0 - turn, memory - turn)
        xx, vv = maximum(xx + stationary, 0.0), vv + stationary

        sideways = size * (2.0 - size) * stationary
        mean = sqrt(R * R + sideways * (1.0 + rice_excess(R * R, sideways)))
        gain = p.scale * size
        variance = gain * gain * xx + p.white
        miss, precision, score = observe(data, i, p.scale * mean + gain * x, variance, score)
        x, v, (xx, xv, vv) = _correct(x, v, (xx, xv, vv), gain, miss, precision)
    return finish(score)


@inline
def rice_excess(square: Lanes, q: Lanes) -> Lanes:
    """g such that |ν + complex noise of variance q per axis| has the mean sqrt(ν² + q(1 + g)) and
    the variance q(1 − g), for ν² = `square`. A rational fit, within 0.01 everywhere."""
    return 0.5708 * q * q / (q * q + 0.376 * q * square + 0.06 * square * square)


@inline
def _transform(P: Covariance, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Covariance:
    """F P Fᵀ for F = [[a, b], [c, d]]."""
    first, second = a * P[0] + b * P[1], a * P[1] + b * P[2]
    last = c * (c * P[0] + d * P[1]) + d * (c * P[1] + d * P[2])
    return first * a + second * b, first * c + second * d, last


@inline
def _correct(
    x: Lanes, v: Lanes, P: Covariance, gain: Lanes, miss: Lanes, precision: Lanes
) -> tuple[Lanes, Lanes, Covariance]:
    """The Kalman update after seeing gain·x."""
    to_x, to_v = gain * P[0] * precision, gain * P[1] * precision
    first = maximum(P[0] - to_x * gain * P[0], 0.0)
    posterior = (first, P[1] - to_x * gain * P[1], P[2] - to_v * gain * P[1])
    return x + to_x * miss, v + to_v * miss, posterior
