"""R(t) as it comes out of a recording, with what is known about how it was measured."""

from dataclasses import dataclass, field

from kuramoto_bayes.arrays import Array


@dataclass(frozen=True)
class OrderSeries:
    t: Array
    R: Array  # for a signal, only up to a scale near 1
    period: float | None = None
    cells: int | None = None
    origin: float | None = None  # the time at which a given R0 holds, if before the first point
    known: dict[str, tuple[float, float]] = field(default_factory=dict)  # bounds for the priors
    notes: list[str] = field(default_factory=list)
    concerns: list[str] = field(default_factory=list)  # reasons not to trust any fit of it
    phase: Array | None = None  # the mean phase at each time, modulo 2π
