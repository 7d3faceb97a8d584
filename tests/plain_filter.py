"""The cell-level likelihood as docs/cells.md states it: a Kalman filter in matrices, one cell at a
time, in double precision. The state is (φ, ω, the mean of φ over the window, the carried noise)."""

import numba
import numpy as np

from kuramoto_bayes.cells.tracks import SUBSTEPS


def plain_log_likelihoods(tracks, given):
    times = (np.arange(len(tracks.seen) * SUBSTEPS) + 0.5) / SUBSTEPS - 0.5
    turns = np.nan_to_num(np.exp(1j * tracks.phase))
    others = (turns.sum(1, keepdims=True) - turns) / tracks.seen.sum(1, keepdims=True)
    field = tracks.interpolate(others, times)
    field /= np.maximum(abs(field), 1)
    out = np.empty((len(given.K), tracks.seen.shape[1]))
    for n, draw in enumerate(given._make(values) for values in zip(*given, strict=True)):
        drive = complex(draw.drive_x, draw.drive_y) * tracks.drive_at(times)
        on_the_frame = (drive * tracks.interpolate(tracks.Z, times).conj()).imag
        uneven = np.exp(np.tensordot(draw.error_coefficients, tracks.covariates, 1))
        error_sd = np.sqrt(draw.even_error_share + (1 - draw.even_error_share) * uneven)
        force = draw.K * field + drive[:, None]
        classes = [
            share + _cells(draw, kind, tracks.phase, error_sd, force, on_the_frame)
            for kind, share in enumerate(draw.log_share)
        ]
        out[n] = np.logaddexp(np.logaddexp.reduce(classes), draw.log_lost_share)
    return out


@numba.njit
def _cells(draw, kind, readings, error_sd, force, on_the_frame):
    h, memory, out = 1 / SUBSTEPS, draw.frequency_memory, np.zeros(readings.shape[1])
    for i in range(len(out)):
        x, P, speed = np.array([draw.mean_phase[kind], 0.0, 0.0, 0.0]), np.eye(4), 0.0
        P[0, 0], P[1, 1] = draw.phase_variance[kind], draw.frequency_variance[kind]
        P[0, 1] = P[1, 0] = draw.covariance[kind]
        for k in range(len(readings)):
            x[2], P[2], P[:, 2] = 0, 0, 0
            for j in range(k * SUBSTEPS, (k + 1) * SUBSTEPS):
                ahead = speed * h / 2
                v = P[0, 0] + h * (P[0, 1] + draw.D[kind]) + ahead**2 / 3
                damping = 1 / (1 + v / 2 + v * v / 8)
                pull = force[j, i] * np.exp(-1j * (x[0] + ahead)) * damping
                D = draw.D[kind] + h / 4 * (abs(force[j, i]) * (1 - damping)) ** 2
                speed = x[1] + draw.mean_frequency[kind] + pull.imag - on_the_frame[j]
                speed += pull.real * ahead
                F, Q = _linear_step(-pull.real, D, h)
                x[2] += h * x[0] + F[2, 1] * speed
                x[0] += F[0, 1] * speed
                P, speed = F @ P @ F.T + Q, speed * F[0, 0]
            sd = error_sd[k, i] * draw.error_scale[kind]
            H, new = np.array([0, 0, 1, sd * draw.error_carried]), sd * draw.error_new
            S, shared, miss = H @ P @ H + new**2, P @ H, readings[k, i] - H @ x
            x[3], P[3], P[:, 3], P[3, 3], shared[3] = 0, 0, 0, 1, new
            if not np.isnan(miss):
                nearest = np.angle(np.exp(1j * miss))
                misses = np.array([nearest, nearest - 2 * np.pi * np.sign(nearest)])
                odds = np.exp((nearest**2 - misses**2) / (2 * S))
                out[i] += np.log(odds.sum() * np.sqrt(2 * np.pi / S)) - nearest**2 / (2 * S)
                moves = np.outer(misses, shared / S)
                moves[1, 0] += misses[0] - misses[1]  # a whole turn, which leaves φ where it is
                chances = odds / odds.sum()
                x += chances @ moves
                P -= np.outer(shared, shared) / S
                P += chances.prod() * np.outer(moves[0] - moves[1], moves[0] - moves[1])
            x[1] *= memory
            P[1] *= memory
            P[:, 1] *= memory
            P[1, 1] += (1 - memory**2) * draw.frequency_variance[kind]
    return out


@numba.njit
def _linear_step(slope, D, h):
    """The transition and the noise of dφ = (ω + slope·φ) dt + √(2D) dW, by Simpson's rule."""
    F, Q, slope = np.eye(4), np.zeros((4, 4)), slope if abs(slope) > 1e-5 else 1e-5
    F[0, 0], F[0, 1] = np.exp(slope * h), np.expm1(slope * h) / slope
    F[2, 0], F[2, 1] = F[0, 1], (F[0, 1] - h) / slope
    for age, weight in ((0.0, h / 6), (h / 2, 4 * h / 6), (h, h / 6)):
        kick = np.array([np.exp(slope * age), 0, np.expm1(slope * age) / slope, 0])
        Q += 2 * D * weight * np.outer(kick, kick)
    return F, Q
