"""The likelihood of R(t) for N oscillators, by two-state Kalman filters. See docs/methods.md."""

from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full, sqrt
from kuramoto_bayes.compiled.maths import exp, maximum, minimum, rsqrt
from kuramoto_bayes.estimators.order.curve_noise import gaussian_decay_step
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

Covariance = tuple[Lanes, Lanes, Lanes]  # of two states: (first, cross, second)


@inline
def lorentzian_population(data: Observations, p: Parameters) -> Lanes:
    """The states are r, the population's own order parameter, and ξ, its sampling error.

    dr = (−λr − Kr³/2 + Kr²ξ/2) dt + dW and dξ = −(γ + Kr²/2) ξ dt + dW, with one noise of
    intensity γ/N in both. The filter linearises about its own estimate of r.

    rr, rx and xx are the entries of the covariance of (r, ξ). A kick is the noise dW of one step.
    """
    r, running = p.R0, new_likelihood(p.R0)
    xi = a = d = root_a = decay = kick = full(r, 0.0)
    rr = rx = xx = (1.0 - r * r) * 0.5 / p.N
    intensity, lam = p.gamma / p.N, p.gamma - 0.5 * p.K
    # Kicks older than this have died away, so a longer step gathers no more of them.
    memory_time = 2.0 / maximum(maximum(p.gamma, TINY), maximum(lam, 0.0 - lam))
    for i in range(len(data.y)):
        step = data.steps[i]
        if is_new_step(data, i):
            a, d = ott_antonsen_step(p.K, p.gamma, step)
            root_a, decay = sqrt(a), exp((0.0 - p.gamma) * step)
            kick = intensity * minimum(memory_time, step)
        # Predict: move the states and their covariance along the deterministic equations.
        shrink = rsqrt(a + d * minimum(r * r, 1.0))
        pull = shrink * root_a  # exp(−∫ K r²/2 dt)
        response, memory = shrink * pull, decay * pull  # of r and of ξ, to a kick to both
        r_from_r = response * pull
        r_from_xi = response - r_from_r
        r, xi = shrink * r + r_from_xi * xi, memory * xi
        rr, rx, xx = _propagate_covariance((rr, rx, xx), r_from_r, r_from_xi, full(r, 0.0), memory)

        # Add the step's noise. r is the modulus of a complex number, so it has a Rice distribution.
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

        # Update with the measurement.
        variance = p.scale * p.scale * rr + p.white_variance
        innovation, precision, running = observe(data, i, p.scale * r, variance, running)
        r, xi, (rr, rx, xx) = _kalman_update(r, xi, (rr, rx, xx), p.scale, innovation, precision)
    return negative_log_likelihood(running)


@inline
def gaussian_population(data: Observations, p: Parameters) -> Lanes:
    """Uncoupled Gaussian frequencies with phase diffusion, whose sampling error is smooth.

    That error is (1 − R²)x. The process x has variance 1/2N, the Matérn-3/2 correlation that
    matches exp(−s²τ²/2) at short lags, and loses further memory through diffusion.
    Its second state is v, the scaled rate of change of x. xx, xv and vv are their covariance.
    """
    R, running, now, stationary = p.R0, new_likelihood(p.R0), 0.0, 0.5 / p.N
    x = v = xv = ratio = curvature = damping = full(R, 0.0)
    xx = vv = stationary
    for i in range(len(data.y)):
        step = data.steps[i]
        angle = p.spread * step
        if is_new_step(data, i):
            ratio, curvature = gaussian_decay_step(p, now, step)
            damping = exp(0.0 - angle)
        now += step
        R, ratio = maximum(R * ratio, TINY), maximum(ratio * curvature, TINY)
        error_scale = maximum(1.0 - R * R, 1e-12)
        diffusive_loss = p.diffusion_share * p.gamma * step * (2.0 - error_scale) / error_scale
        memory = damping / (1.0 + diffusive_loss + 0.5 * diffusive_loss * diffusive_loss)
        turn = memory * angle
        x, v = (memory + turn) * x + turn * v, (memory - turn) * v - turn * x
        deficit = (xx - stationary, xv, vv - stationary)
        xx, xv, vv = _propagate_covariance(deficit, memory + turn, turn, 0.0 - turn, memory - turn)
        xx, vv = maximum(xx + stationary, 0.0), vv + stationary

        sideways = error_scale * (2.0 - error_scale) * stationary
        mean = sqrt(R * R + sideways * (1.0 + rice_excess(R * R, sideways)))
        gain = p.scale * error_scale
        variance = gain * gain * xx + p.white_variance
        innovation, precision, running = observe(
            data, i, p.scale * mean + gain * x, variance, running
        )
        x, v, (xx, xv, vv) = _kalman_update(x, v, (xx, xv, vv), gain, innovation, precision)
    return negative_log_likelihood(running)


@inline
def rice_excess(square: Lanes, q: Lanes) -> Lanes:
    """g such that |ν + complex noise of variance q per axis| has the mean sqrt(ν² + q(1 + g)) and
    the variance q(1 − g), for ν² = `square`. A rational fit, within 0.01 everywhere."""
    return 0.5708 * q * q / (q * q + 0.376 * q * square + 0.06 * square * square)


@inline
def _propagate_covariance(P: Covariance, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Covariance:
    """F P Fᵀ for F = [[a, b], [c, d]]."""
    first, second = a * P[0] + b * P[1], a * P[1] + b * P[2]
    last = c * (c * P[0] + d * P[1]) + d * (c * P[1] + d * P[2])
    return first * a + second * b, first * c + second * d, last


@inline
def _kalman_update(
    x: Lanes, v: Lanes, P: Covariance, gain: Lanes, innovation: Lanes, precision: Lanes
) -> tuple[Lanes, Lanes, Covariance]:
    """The Kalman update after seeing gain·x."""
    to_x, to_v = gain * P[0] * precision, gain * P[1] * precision
    first = maximum(P[0] - to_x * gain * P[0], 0.0)
    posterior = (first, P[1] - to_x * gain * P[1], P[2] - to_v * gain * P[1])
    return x + to_x * innovation, v + to_v * innovation, posterior
