"""The classical 95% intervals that the measures and their changes use."""

import math

from kuramoto_bayes.sampling.result import TAILS

Z95 = 1.96


def student(freedom: float) -> float:
    """How many standard errors an interval reaches to each side."""
    from scipy.special import stdtrit  # which a process that only divides the work does without

    return float(stdtrit(freedom, TAILS[1])) if freedom > 0 else math.nan


def wilson(share: float, count: float) -> tuple[float, float]:
    """The interval of a share, which has a width even at 0 and 1."""
    added = Z95**2 / count
    middle = (share + added / 2) / (1 + added)
    reach = math.sqrt(added * share * (1 - share) + added**2 / 4) / (1 + added)
    return max(min(middle - reach, share), 0.0), min(max(middle + reach, share), 1.0)
