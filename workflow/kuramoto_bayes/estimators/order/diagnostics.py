"""What a user should know before trusting a continuous-noise fit, as sentences."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.fluctuations import autocovariance
from kuramoto_bayes.estimators.order.priors import Bounds
from kuramoto_bayes.estimators.wording import CANNOT_TELL, TRY_OTHER_MODELS
from kuramoto_bayes.models.priors import FLAT, NEAR_ONE, WIDE, Prior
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
_HIGH_R = 0.5  # which uncoupled oscillators keep only until they have had time to drift apart
_LAST_SHARE = 4  # the last quarter of a record is where R stays


def barely_narrowed(samples: dict[str, Array], priors: Mapping[str, Prior]) -> list[str]:
    """Those of K and γ whose interval covers much of their prior."""
    return [
        name
        for name in ("K", "gamma")
        if name in samples and is_barely_narrowed(samples[name], priors[name])
    ]


def is_barely_narrowed(draws: Array, prior: Prior) -> bool:
    return bool(Marginal.of(draws).width > _BARELY_NARROWED * np.ptp(prior.bounds))


def is_K_determined(samples: dict[str, Array], priors: Mapping[str, Prior], rate: float) -> bool:
    """Not if the prior sets its interval, or if that dwarfs the `rate` at which R changes."""
    vague = Marginal.of(samples["K"]).width > _WIDEST_K_OVER_DATA_RATE * rate
    return not vague and "K" not in barely_narrowed(samples, priors)


def prior_warnings(
    samples: dict[str, Array], priors: Mapping[str, Prior], watched: Iterable[str]
) -> list[str]:
    """Edges are watched for K and γ too."""
    warnings = [
        f"The data barely narrow the prior on {name}: its interval reflects the prior."
        for name in barely_narrowed(samples, priors)
    ]
    for name in dict.fromkeys(["K", "gamma", *watched]):
        if name in samples:
            warnings += [edge_warning(name, b) for b in pressed_bounds(name, samples[name], priors)]
    return warnings


def pressed_bounds(name: str, draws: Array, priors: Mapping[str, Prior]) -> list[float]:
    """Not those that nature sets: 0 for any parameter but K, and 1 for an order parameter."""
    prior = priors[name]
    scale = np.asarray if prior.shape in (FLAT, NEAR_ONE, WIDE) else np.log
    pressed = pressed_edges(Marginal.of(scale(draws)), *scale(prior.bounds))
    natural = () if name == "K" else (0.0, 1.0) if name.startswith("R0") else (0.0,)
    pairs = zip(pressed, prior.bounds, strict=True)
    return [bound for hit, bound in pairs if hit and bound not in natural]


def missed_fit_warnings(gain: float) -> list[str]:
    if gain <= _LARGEST_OPTIMISER_GAIN:
        return []
    return [
        f"A plain optimiser finds a better fit than the sampler did, by {gain:.3g} in log "
        "likelihood. Either the sampler missed it, or a prior is so wide that it outweighs the "
        "data. Give narrower priors, in the time unit of the data, or none."
    ]


def plateau_warnings(resolved: Bounds) -> list[str]:
    """`resolved` is empty unless faster rates were left out."""
    if not resolved:
        return []
    limits = (f"|{name}| above {np.abs(bounds).max():.3g}" for name, bounds in resolved.items())
    return [
        "The priors reach rates at which R would settle between two points. Those fit the data "
        f"worse and count only by their number, so {' and '.join(limits)} were left out. The Bayes "
        "factor still pays for the whole prior: check that it is in the time unit of the data."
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
            "intervals may be too narrow. Smoothing, a ripple, another kind of "
            "coupling, or too few oscillators can cause this. " + TRY_OTHER_MODELS
        ]
    return []


def small_population_warnings(N: Array) -> list[str]:
    if np.median(N) >= FEW_OSCILLATORS:
        return []
    return [
        f"R fluctuates like a small population, of about N = {np.median(N):.0f}. The theory needs "
        "about 100 oscillators or more, so the intervals are only a rough guide. If the "
        f"population is larger, then the model does not fit. {TRY_OTHER_MODELS}"
    ]


def null_model_warnings(summary: Mapping[str, Any]) -> list[str]:
    """Frequencies that are not Lorentzian give a narrow interval for K that means nothing."""
    gaussian_wins = summary.get("uncoupled_model") == "gaussian" and summary["log_bayes_factor"] < 0
    if not gaussian_wins or summary["K_low"] <= 0 <= summary["K_high"]:
        return []
    return [
        "Uncoupled oscillators with a Gaussian spread of periods describe these data better, so "
        "the fitted K reflects the shape of that spread and not coupling."
    ]


def high_R_warnings(summary: Mapping[str, Any], R: Array) -> list[str]:
    """The Bayes factor knows two kinds of coupling, and others can hold R up too."""
    late = float(np.mean(R[-len(R) // _LAST_SHARE :]))
    if summary.get("log_bayes_factor", 0) >= 0 or late < _HIGH_R:
        return []
    return [
        f"{CANNOT_TELL} R stays high, at {late:.2f}. Either the oscillators have not had time to "
        "drift apart, or a coupling that the model lacks holds them together. So the Bayes factor "
        f"is no evidence against coupling. {TRY_OTHER_MODELS}"
    ]


def thinning_warnings(stride: int) -> list[str]:
    if stride == 1:
        return []
    return [
        "R is smoother from point to point than the noise models allow, as it is after filtering, "
        "with few oscillators or Gaussian frequencies, or if the model does not fit. One point in "
        f"{stride} was used, so that the intervals hold. The free energies are of those points, so "
        "do not compare them with those of another call."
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
