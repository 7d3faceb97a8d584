import numpy as np
import pandas as pd
import pytest

from kuramoto_bayes.study.example_claims import acf_claims, posterior_claims
from kuramoto_bayes.study.sweep_claims import SweepStatistics, kuramoto_claims, oa_claims
from kuramoto_bayes.study.verdicts import NO, NOT_RUN, UNDECIDED, YES, all_positive


@pytest.mark.parametrize(
    ("margin", "error", "seeds", "verdict"),
    [
        ([3, 5], 1, 1000, YES),
        ([3, 5], 1, 5, UNDECIDED),  # Student's t with 4 degrees of freedom needs 3.75
        ([2, 5], 1, 1000, UNDECIDED),
        ([-2, 5], 1, 1000, UNDECIDED),
        ([-3, 5], 1, 1000, NO),
        ([100], 1, 4, UNDECIDED),
        ([np.nan], 1, 1000, UNDECIDED),
        ([], 1, 1000, NOT_RUN),
    ],
)
def test_verdicts(margin, error, seeds, verdict):
    assert all_positive(margin, error, seeds) == verdict


def sweep(column, values, error, ratio, seeds=1000):
    means = {"estimate": 0.05, "error": error, "variance": np.square(error), "ratio": ratio}
    rows = {column: values, "truth": 0.05, "seeds": seeds}
    for name, mean in means.items():
        rows |= {f"{name}_mean": mean, f"{name}_sd": mean}
    return SweepStatistics(pd.concat([pd.DataFrame(rows)] * 2))


def verdicts(claims):
    return {claim.where: claim.verdict for claim in claims}


def test_the_claims_about_a_sweep_follow_its_numbers():
    sigma, N = [0.001, 0.01], [100, 1000]
    as_published = verdicts(oa_claims(sweep("sigma", sigma, [0.0012, 0.012], 0.3)))
    assert set(as_published.values()) == {YES}
    contrary = verdicts(oa_claims(sweep("sigma", sigma, [0.012, 0.0012], 3.0)))
    assert {contrary[f"Fig. 2{panels}"] for panels in ("c, d", "e, f", "e", "g, h")} == {NO}
    assert verdicts(kuramoto_claims(sweep("N", N, [0.05, 0.02], 1.7)))["Fig. 4g, h"] == YES
    assert verdicts(kuramoto_claims(sweep("N", N, [0.05, 0.02], 1.7, 8)))["Fig. 4g, h"] == UNDECIDED
    assert verdicts(kuramoto_claims(sweep("N", N, [0.05, 0.02], 0.7)))["Fig. 4g, h"] == NO


def test_the_claims_about_the_acf_fail_for_an_oscillation():
    tau = np.arange(0, 100.5, 0.5)

    def judged(acf):
        table = pd.DataFrame({"N": 100, "points": 10_000, "tau": tau, "acf": acf})
        return [claim.verdict for claim in acf_claims(table)]

    assert judged(np.exp(-0.11 * tau)) == [YES] * 3
    assert YES not in judged(np.cos(np.pi * tau / 10))[::2]


@pytest.mark.parametrize(("rungs", "verdict"), [(1, YES), (-1, YES), (1.1, NO)])
def test_the_next_rung_is_within_one_rung(rungs, verdict):
    oa = pd.DataFrame({"sigma": [0.001], "sigma_hat": [(1e6 * 1.5**rungs) ** -0.5]})
    assert next(posterior_claims(oa, oa, 1.5))[-1] == verdict
