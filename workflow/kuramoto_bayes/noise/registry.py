"""The noise models by name. docs/architecture.md says how to add one."""

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.definition import Model, check_prior
from kuramoto_bayes.models.priors import Prior, TimeScales
from kuramoto_bayes.noise.finite_size import FINITE_SIZE
from kuramoto_bayes.noise.kalman import PHASE_SIGMA, SIGMA, WHITE_PRIOR
from kuramoto_bayes.noise.ou import OU
from kuramoto_bayes.noise.white import WHITE

# A new one goes last, because its position selects its random stream.
NOISES = {"white": WHITE, "ou": OU, "finite-size": FINITE_SIZE}
_ANY_RECORD = TimeScales(t_start=0.0, t_end=1.0, interval=0.01, rate=2.0)


def suits(noise: str, model: Model) -> bool:
    return bool(model.groups) or not NOISES[noise].needs_field


def all_priors(model: Model, noise: str, scales: TimeScales, with_phase: bool) -> dict[str, Prior]:
    """The model's, and then the noise's, which keep their shape within any bounds that it sets."""
    given = model.priors(scales, with_phase)
    priors = {name: given[name] for name in model.parameters}
    for name, prior in _noise_priors(model, noise, scales, with_phase).items():
        priors[name] = prior.within(given[name].bounds) if name in given else prior
        check_prior(priors[name], f"{model.origin}, parameters.{name}")
    return priors


def noise_parameters(model: Model) -> set[str]:
    """Those of all the noise models that suit it."""
    suitable = (noise for noise in NOISES if suits(noise, model))
    return {name for noise in suitable for name in _noise_priors(model, noise, _ANY_RECORD, True)}


def check_names(model: Model) -> None:
    """Each of a model's priors must belong either to its own expressions or to the noise."""
    of_noise, own = noise_parameters(model), model.parameters
    for name in model.ranges:
        if (name in own) == (name in of_noise):
            fault = "it is not used. Remove it, or correct its spelling."
            if name in own:
                fault = "the noise has a parameter of that name. Rename the one in the model."
            elif name == "gamma" and model.has_gaussian_frequencies:
                fault = "it is not used. Rename it sd, the width of Gaussian frequencies."
            raise InputError(f"{model.origin}, parameters.{name}: {fault}")


def _noise_priors(
    model: Model, noise: str, scales: TimeScales, with_phase: bool
) -> dict[str, Prior]:
    white = [SIGMA, PHASE_SIGMA][: 1 + with_phase]
    return {each.label: WHITE_PRIOR for each in white} | NOISES[noise].priors(model, scales)
