"""One series with its priors, and the posterior of any model of it."""

import math
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import ZERO
from kuramoto_bayes.estimators.order import steps
from kuramoto_bayes.estimators.order.likelihood import Target, build_target
from kuramoto_bayes.estimators.order.observations import FEWEST_STEPS, observations
from kuramoto_bayes.estimators.order.priors import (
    ALLOWED,
    Bounds,
    checked_priors,
    fastest_resolved,
    narrowed,
    time_scales,
)
from kuramoto_bayes.estimators.order.search import (
    Effort,
    optimiser_gain,
    sample_from_box,
    without_plateau,
)
from kuramoto_bayes.models.curve import curve_of, ott_antonsen_rates
from kuramoto_bayes.models.definition import Model, check_prior
from kuramoto_bayes.models.priors import FLAT, LOGARITHMIC, WIDE, Prior, TimeScales
from kuramoto_bayes.noise.kalman import FREQUENCY_SD
from kuramoto_bayes.noise.registry import NOISES, all_priors
from kuramoto_bayes.sampling.tempering import Posterior

FEWEST_AFTER_THINNING = 12
_FIRST_STEP = 0.2  # of the integrator, in units of 1/rate
_KNEE_OVER_RATE = 10  # beyond which the sampler moves logarithmically in a rate with a wide prior
_FREQUENCY_SD_OVER_RATE = 10
_PLAIN = Effort()


class Fitted(NamedTuple):
    """The posterior of one model with one noise model."""

    model: Model
    noise: str
    posterior: Posterior
    longest_step: float  # of the integrator
    is_step_too_coarse: bool  # although it was halved as often as it may be

    @property
    def free_energy(self) -> float:
        return self.posterior.evidence.free_energy

    @property
    def priors(self) -> Mapping[str, Prior]:
        return self.posterior.target.priors

    @property
    def draws(self) -> dict[str, Array]:
        return self.posterior.target.values(self.posterior.theta)

    @property
    def mode(self) -> dict[str, float]:
        """The best values, with those that are fixed."""
        values = self.posterior.target.all_values(self.posterior.best)
        return {name: float(value) for name, value in values.items()}

    @property
    def innovations(self) -> Array:
        """The standardised prediction errors of R at the mode."""
        return self.posterior.target.innovations(self.posterior.best)[0]


@dataclass(frozen=True)
class Problem:
    """Each model is sampled at most once, from a random stream of its own, so that its result does
    not depend on which others are asked for."""

    t: Array
    y: Array
    scales: TimeScales
    known: Bounds  # which replace default bounds, as do the `users`. A `scale` multiplies R.
    users: Bounds
    seed: Sequence[int]
    phase: Array | None = None  # the mean phase less a steady rotation, if it is to be fitted
    stride: int = 1  # of the points in use
    _fits: dict[tuple[str, str, int], Fitted] = field(default_factory=dict, init=False)

    @property
    def origin(self) -> float:
        return self.scales.t_start

    @property
    def can_be_thinned(self) -> bool:
        return len(np.unique(self.t[::2])) >= FEWEST_AFTER_THINNING

    @cached_property
    def thinned(self) -> "Problem":
        phase = None if self.phase is None else self.phase[::2]
        return replace(self, t=self.t[::2], y=self.y[::2], phase=phase, stride=2 * self.stride)

    def fit(self, model: Model, noise: str, effort: Effort = _PLAIN, widening: int = 1) -> Fitted:
        """`widening` stretches the prior on K away from 0, so a one-sided prior keeps its side."""
        key = (model.text, noise, widening)
        if key not in self._fits:
            self._fits[key] = self._refined(model, noise, effort, widening)
        return self._fits[key]

    def priors(self, model: Model, noise: str, widening: int = 1) -> dict[str, Prior]:
        """A default that follows the record's rate is sampled in decades if a user widens it."""
        defaults, given = self._defaults(model, noise), {**self.known, **self.users}
        priors = {name: p.within(given.get(name, p.bounds)) for name, p in defaults.items()}
        for name in priors.keys() & given:
            check_prior(priors[name], f"{model.origin}, {name}")
        rates = self._rate_limits(model, noise)
        if any(np.abs(priors[n].bounds).max() > np.abs(defaults[n].bounds).max() for n in rates):
            knee = _KNEE_OVER_RATE * self.scales.rate
            priors |= {name: priors[name]._replace(shape=WIDE, unit=knee) for name in rates}
        if widening != 1:
            bounds = np.array(priors["K"].bounds)
            anchor = np.clip(0.0, *bounds)
            priors["K"] = priors["K"].within(anchor + widening * (bounds - anchor))
        return priors

    def target(
        self, model: Model, noise: str, priors: Mapping[str, Prior], longest_step: float = math.inf
    ) -> Target:
        constants = self.scales._asdict()
        constants[FREQUENCY_SD.label] = _FREQUENCY_SD_OVER_RATE * self.scales.rate
        rows = observations(self.t, self.y, self.phase, self.origin, self._step(longest_step))
        flags = self.phase is not None, self._is_scaled(model)
        return build_target(model, NOISES[noise], priors, rows, constants, *flags)

    def forecast(self, fitted: Fitted, theta: Array, t: Array) -> tuple[Array, Array]:
        """The mean and the SD of new measurements at the times `t`, as time × column of `theta`."""
        rows = observations(t, np.zeros(len(t)), None, self.origin, fitted.longest_step)
        return fitted.posterior.target.forecast(theta, rows)

    def curves(self, fitted: Fitted, theta: Array, t: Array, step_share: float = 1.0) -> Array:
        """What infinitely many oscillators would give, with no noise: time × column of `theta`."""
        priors = {name: fitted.priors[name] for name in self._defaults(fitted.model, "white")}
        target = self.target(fitted.model, "white", priors)
        theta = theta[[fitted.posterior.target.names.index(name) for name in target.names]]
        step = step_share * fitted.longest_step
        return target.forecast(theta, observations(t, np.zeros(len(t)), None, self.origin, step))[0]

    def best_curve(self, fitted: Fitted, t: Array) -> Array:
        return self.curves(fitted, fitted.posterior.best[:, None], t)[:, 0]

    def optimiser_gain(self, fitted: Fitted) -> float:
        """By how much a plain optimiser beats the best draw, in log likelihood."""
        model, noise, posterior, *_ = fitted
        start = self._start_box(model, noise, posterior.target)
        return optimiser_gain(posterior, start, self._rng(model, noise, 1))

    def excluded_plateau(self, fitted: Fitted) -> Bounds:
        """The bounds of the rates that `t` resolves, if the posterior leaves faster ones out."""
        is_cut = fitted.priors != self.priors(fitted.model, fitted.noise)
        return self._rate_limits(fitted.model, fitted.noise) if is_cut else {}

    def _refined(self, model: Model, noise: str, effort: Effort, widening: int) -> Fitted:
        priors, rng = self.priors(model, noise, widening), self._rng(model, noise, widening)
        if curve_of(model, self.phase is not None).is_exact:
            return self._sampled(model, noise, priors, self._step(math.inf), rng, effort)
        longest_gap = np.diff(self.t, prepend=self.origin).max()
        step = self._step(min(_FIRST_STEP / self.scales.rate, longest_gap))
        needed = steps.halvings_for_stability(
            lambda halvings: self.target(model, noise, priors, step / 2**halvings),
            model.origin,
            rng,
        )
        while True:
            fitted = self._sampled(model, noise, priors, step / 2**needed, rng, effort)
            more = self._further_halvings(fitted, steps.MOST_HALVINGS - needed, effort)
            if not more or needed + more > steps.MOST_HALVINGS:
                return fitted._replace(is_step_too_coarse=bool(more))
            needed += more

    def _further_halvings(self, fitted: Fitted, most: int, effort: Effort) -> int:
        """A model that is far behind the best needs its evidence less exactly."""
        behind = max(fitted.free_energy - effort.best_free_energy, 0.0)
        for more in range(most + 1):

            def change(theta: Array, share: float = 2.0**-more) -> Array:
                finer, coarser = (self.curves(fitted, theta, self.t, share / k) for k in (2, 1))
                return finer - coarser

            if steps.effect_of_halving(fitted.posterior, change) < steps.LARGEST_EFFECT * (
                1 + behind
            ):
                return more
        return most + 1

    def _sampled(
        self,
        model: Model,
        noise: str,
        priors: Mapping[str, Prior],
        step: float,
        rng: np.random.Generator,
        effort: Effort,
    ) -> Fitted:
        target = self.target(model, noise, priors, step)
        start = self._start_box(model, noise, target)
        posterior = sample_from_box(target, start, rng, effort)
        limits = self._rate_limits(model, noise)
        resolved = {n: priors[n].within(narrowed(priors[n].bounds, limits[n])) for n in limits}
        if any(prior != priors[name] for name, prior in resolved.items()):
            cut = self.target(model, noise, {**priors, **resolved}, step)
            posterior = without_plateau(posterior, cut, start, rng, effort)
        return Fitted(model, noise, posterior, step, is_step_too_coarse=False)

    def _defaults(
        self, model: Model, noise: str, scales: TimeScales | None = None
    ) -> dict[str, Prior]:
        priors = all_priors(model, noise, scales or self.scales, self.phase is not None)
        return priors | ({"scale": Prior(1, 1, LOGARITHMIC)} if self._is_scaled(model) else {})

    def _is_scaled(self, model: Model) -> bool:
        return "scale" in self.known and "scale" not in model.ranges

    def _rate_limits(self, model: Model, noise: str) -> Bounds:
        """For each flat prior that follows the record's rate, the range that its times resolve."""
        fastest = self._defaults(model, noise, fastest_resolved(self.scales))
        return {name: fastest[name].bounds for name in model.rates if fastest[name].shape is FLAT}

    def _start_box(self, model: Model, noise: str, target: Target) -> Array:
        """The part of a target's box that the default priors share, where the data's scale is."""
        defaults, box = self._defaults(model, noise), []
        for name in target.names:
            prior = target.priors[name]
            bounds = (
                narrowed(prior.bounds, defaults[name].bounds)
                if name in self.users
                else prior.bounds
            )
            box.append(prior.within(narrowed(bounds, prior.start)).ends)
        return np.array(box).reshape(-1, 2)

    def _step(self, longest: float) -> float:
        return min(longest, (self.scales.t_end - self.origin) / FEWEST_STEPS)

    def _rng(self, model: Model, noise: str, widening: int) -> np.random.Generator:
        """Models that R cannot tell from the Kuramoto model share its stream, so that they tie."""
        rates = ott_antonsen_rates(model, self.phase is not None)
        name = "kuramoto" if rates and rates[0] is not ZERO else model.name
        stream = (zlib.crc32(ascii(name).encode()), list(NOISES).index(noise), widening)
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=stream))


def build_problem(
    t: Array,
    y: Array,
    seed: Sequence[int],
    priors: Mapping[str, Sequence[float]] | None = None,
    known: Bounds | None = None,
    origin: float | None = None,
) -> Problem:
    """That of `fit`. `known` replaces default bounds without counting as a user's prior. R0 is the
    value at `origin`, which is the first time unless given."""
    users = checked_priors(priors or {}, ALLOWED)
    scales = time_scales(t, y, t[0] if origin is None else origin)
    return Problem(t, y, scales, known or {}, users, seed)
