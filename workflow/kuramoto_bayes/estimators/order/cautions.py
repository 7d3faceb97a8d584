"""What a user should know before trusting a continuous-noise fit, as sentences."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.fluctuations import autocovariance
from kuramoto_bayes.estimators.order.likelihood import Bounds
from kuramoto_bayes.sampling.diagnostics import edge_warning, pressed_edges
from kuramoto_bayes.sampling.result import Marginal

_BARELY_NARROWED = 0.4  # of the prior's range, within the 95% interval
FEW_OSCILLATORS = 50  # below this N, the finite-size theory is only a rough guide
_SMALLEST_CORRELATION = 0.25  # of successive prediction errors, that counts as a pattern
_LARGEST_EXCESS_VARIANCE = 1.3  # of a sum of prediction errors, over what the model allows
_EXACT_FIT_INNOVATION_SD = 0.5  # it is 1 where the noise model has found the size of the noise
_WIDEST_K_OVER_DATA_RATE = 6  # of the interval of a K that counts as determined
_NEGLIGIBLE_SIGMA = 1e-5
_SMALLEST_CHANGE_IN_R = 0.05  # that counts as a rise or fall
_LARGEST_OPTIMISER_GAIN = 3  # in log likelihood; the best draw is within about 1 of its mode
# The bounds that nature sets. Reaching one is no fault.
_NATURAL_BOUNDS: dict[str, tuple[float, ...]] = {"gamma": (0.0,), "R0": (0.0, 1.0)}


def barely_narrowed(samples: dict[str, Array], bounds: Bounds) -> list[str]:
    """Those of K and γ whose interval covers much of their prior."""
    return [
        name
        for name in ("K", "gamma")
        if Marginal.of(samples[name]).width > _BARELY_NARROWED * np.ptp(bounds[name])
    ]


def is_K_determined(samples: dict[str, Array], bounds: Bounds, data_rate: float) -> bool:
    """Not if the prior sets its interval, or if that dwarfs the rate at which R changes."""
    vague = Marginal.of(samples["K"]).width > _WIDEST_K_OVER_DATA_RATE * data_rate
    return not vague and "K" not in barely_narrowed(samples, bounds)


def prior_warnings(samples: dict[str, Array], bounds: Bounds, users: list[str]) -> list[str]:
    """Edges are watched for K and γ, and for every prior that the user has set."""
    warnings = [
        f"The data barely narrow the prior on {name}: its interval reflects the prior."
        for name in barely_narrowed(samples, bounds)
    ]
    for name in dict.fromkeys(["K", "gamma", *users]):
        if name in samples:
            prior_coordinate = np.asarray if name in ("K", "gamma", "R0") else np.log
            pressed = pressed_edges(
                Marginal.of(prior_coordinate(samples[name])), *prior_coordinate(bounds[name])
            )
            for hit, bound in zip(pressed, bounds[name], strict=True):
                if hit and bound not in _NATURAL_BOUNDS.get(name, ()):
                    warnings.append(edge_warning(name, bound))
    return warnings


def missed_fit_warnings(gain: float) -> list[str]:
    if gain <= _LARGEST_OPTIMISER_GAIN:
        return []
    return [
        f"A plain optimiser finds a better fit than the sampler did, by {gain:.3g} in log "
        "likelihood. Either the sampler missed it, or a prior is so wide that it outweighs the "
        "data. Give narrower priors, in the time unit of the data, or none."
    ]


def plateau_warnings(excludes_plateau: bool, resolved: Bounds) -> list[str]:
    if not excludes_plateau:
        return []
    return [
        "The priors reach rates at which R would settle between two points. Those fit the data "
        f"worse and count only by their number, so |K| above {resolved['K'][1]:.3g} and gamma "
        f"above {resolved['gamma'][1]:.3g} were left out. The Bayes factor still pays for the "
        "whole prior: check that it is in the time unit of the data."
    ]


def noise_warnings(y: Array, innovations: Array, samples: dict[str, Array]) -> list[str]:
    if np.ptp(y) == 0:
        return ["R is constant, which says nothing about the coupling."]
    if (
        np.median(samples["sigma"]) < _NEGLIGIBLE_SIGMA
        and innovations.std() < _EXACT_FIT_INNOVATION_SD
    ):
        return [
            "The curve fits the data exactly, so the width of the intervals is set by the "
            "smallest noise that the prior allows."
        ]
    if is_smooth(innovations):
        return [
            "The errors of the fit follow a pattern that the noise model does not explain, so the "
            "intervals may be too narrow. Smoothing, a ripple, frequencies without Lorentzian "
            "tails, or too few oscillators can cause this."
        ]
    return []


def small_population_warnings(N: Array) -> list[str]:
    if np.median(N) >= FEW_OSCILLATORS:
        return []
    return [
        f"R fluctuates like a small population, of about N = {np.median(N):.0f}. The theory needs "
        "about 100 oscillators or more, so the intervals are only a rough guide."
    ]


def rival_warnings(summary: Mapping[str, Any]) -> list[str]:
    """Frequencies that are not Lorentzian give a narrow interval for K that means nothing."""
    gaussian_wins = summary.get("uncoupled_model") == "gaussian" and summary["log_bayes_factor"] < 0
    if not gaussian_wins or summary["K_low"] <= 0 <= summary["K_high"]:
        return []
    return [
        "Uncoupled oscillators with a Gaussian spread of periods describe these data better, so "
        "the fitted K reflects the shape of that spread and not coupling."
    ]


def thinning_warnings(stride: int) -> list[str]:
    if stride == 1:
        return []
    return [
        "R is smoother from point to point than the noise models allow, as it is after filtering "
        f"or with too few oscillators. One point in {stride} was used, so that the intervals hold."
    ]


def is_steady(R: Array, curve: Array) -> bool:
    """Whether the fitted curve has no clear rise or fall."""
    return bool(np.ptp(curve) < max(_SMALLEST_CHANGE_IN_R, 2 * np.std(R - curve)))


def is_smooth(innovations: Array) -> bool:
    """Whether successive prediction errors correlate, by over two standard errors, and so add up
    to clearly more variance than the model allows them."""
    variance, covariance = autocovariance(innovations)[:2]
    significant = covariance > variance * max(_SMALLEST_CORRELATION, 2 / len(innovations) ** 0.5)
    return bool(significant and variance + 2 * covariance > _LARGEST_EXCESS_VARIANCE)
