import numpy as np
import pytest
from scipy import stats

from kuramoto_bayes.recordings.groups.comparison import compare
from kuramoto_bayes.recordings.groups.pooling import Estimates, pool
from kuramoto_bayes.recordings.groups.replicates import Replicate, damping, replicates_of

K = np.array([0.031, 0.052, 0.044, 0.038])


def fits(group, values, sd=0.002, **more):
    about = {"K_sd": sd, "time_unit": "h", "reliable": True, "kind": "traces"} | more
    return [Replicate(group, f"{group}{n}", about | {"K_mean": x}) for n, x in enumerate(values)]


def test_precise_fits_give_students_interval():
    (group,) = pool([Estimates(K, np.full(4, 1e-6), np.zeros(4))])
    student = stats.t(3, K.mean(), stats.sem(K))
    assert group.mean == pytest.approx(K.mean())
    # The Monte Carlo error of these probabilities is 0.0005.
    ends = np.quantile(group.draws, [0.025, 0.975])
    assert student.cdf(ends) == pytest.approx([0.025, 0.975], abs=0.002)


def test_two_groups_agree_with_importance_sampling():
    groups = [(K, np.array([0.002, 0.01, 0.004, 0.02])), (K[:3] / 3, np.full(3, 0.003))]
    rng, count = np.random.default_rng(0), 400_000
    tau = np.exp(rng.uniform(-12, 1, count))
    weight, means = tau / (tau + 0.003), []
    for y, sd in groups:
        own, proposal = (
            tau * np.exp(0.4 * rng.standard_t(2, count).clip(-50, 50)),
            stats.cauchy(y.mean(), 0.005),
        )
        means.append(proposal.rvs(count, random_state=rng))
        likelihood = stats.norm.pdf(y, means[-1][:, None], np.hypot(sd, own[:, None])).prod(axis=1)
        weight = weight * likelihood / proposal.pdf(means[-1])
    weight /= weight.sum()
    first, second = pool([Estimates(y, sd, 0 * y) for y, sd in groups])
    for share in (0.025, 0.5, 0.975):
        below = means[1] - means[0] < np.quantile(second.draws - first.draws, share)
        error = np.sqrt(weight**2 @ (below - share) ** 2 + share * (1 - share) / len(first.draws))
        assert abs(weight @ below - share) < 4 * error


@pytest.mark.parametrize(("cycles", "sd"), [(5, 0.01), (6, 0.01 / 20)])
def test_the_error_of_short_recordings_does_not_average_out(cycles, sd):
    same = fits("wt", [0.02] * 400, 0.01, model="cells", cycles=cycles)
    _, (group,), _ = compare(same)
    # The Monte Carlo error of the width is 0.3%.
    assert group["K_high"] - group["K_low"] == pytest.approx(2 * 1.96 * sd, rel=0.012)
    assert ("a weak K comes out too low" in group["notes"]) == (cycles == 5)
    assert group["reliable"] == (cycles > 5)


def test_what_intervals_add_for_uncertainty_about_the_model_does_not_average_out():
    plain, widened = (
        compare(fits("wt", [0.02] * 40, 0.002, **ends)).groups[0]
        for ends in ({}, {"K_low": 0.02 - 1.96 * 0.002, "K_high": 0.03 + 1.96 * 0.002})
    )
    assert widened["K_low"] == pytest.approx(plain["K_low"])
    assert widened["K_high"] == pytest.approx(plain["K_high"] + 0.01)


def test_the_first_group_is_the_reference():
    _, groups, contrasts = compare(fits("wt", K) + fits("a", K - 0.03) + fits("b", K))
    assert [(row["group"], row["recordings"]) for row in groups] == [("wt", 4), ("a", 4), ("b", 4)]
    assert [row["reference"] for row in contrasts] == ["wt", "wt"]
    assert [row["difference_mean"] for row in contrasts] == pytest.approx([-0.03, 0], abs=1e-9)
    assert contrasts[0]["difference_high"] < 0 < contrasts[1]["difference_high"]


def test_uncertainty_about_the_model_cancels_in_a_difference_only_as_far_as_it_is_shared():
    def experiment(**reach):
        return compare(
            [
                fits(group, [mean], K_low=mean - 1.96 * 0.002 - extra)[0]
                for (group, extra), mean in zip(reach.items(), [0.04, 0.0], strict=True)
            ]
        )

    _, (plain, _), (none,) = experiment(wt=0, drug=0)
    _, (widened, _), (shared,) = experiment(wt=0.01, drug=0.01)
    _, _, (unshared,) = experiment(wt=0.01, drug=0)
    assert widened["K_low"] == pytest.approx(plain["K_low"] - 0.01)
    assert shared["difference_high"] == pytest.approx(none["difference_high"])
    assert unshared["difference_high"] == pytest.approx(none["difference_high"] + 0.01)
    assert unshared["difference_low"] == pytest.approx(none["difference_low"])


def test_known_units_are_converted_and_said_to_be():
    daily = fits("drug", 24 * K, 24 * 0.002, time_unit="days")
    _, groups, (contrast,) = compare(fits("wt", K) + daily)
    assert groups[1]["K_mean"] == pytest.approx(K.mean())
    assert "Converted to rates per h: 'drug0'" in contrast["notes"]


@pytest.mark.parametrize(
    ("usual", "odd", "told"),
    [
        ({}, {"time_unit": "frames"}, "'drug0' is in frames, but 'wt0' is in h"),
        ({}, {"time_unit": None}, "no stated time unit"),
        ({"time_unit": None, "period": 24}, {"time_unit": None, "period": 1440}, "period of 1440"),
    ],
)
def test_other_units_are_not_pooled(usual, odd, told):
    _, groups, (contrast,) = compare(fits("wt", K, **usual) + fits("drug", K, **odd))
    assert groups[0]["K_mean"] == pytest.approx(K.mean())
    assert groups[1]["K_mean"] is contrast["difference_mean"] is None
    assert told in contrast["error"]


def test_unreliable_and_failed_fits_are_named():
    unreliable = Replicate("wt", "odd", fits("wt", [0.04], reliable=False)[0].summary)
    failed = [Replicate(group, f"{group} lost", {"error": "flat"}) for group in ("wt", "drug")]
    replicates, (wt, drug), _ = compare([*fits("wt", K), unreliable, *failed])
    assert (wt["recordings"], wt["unreliable"], wt["failed"], len(replicates)) == (5, 1, 1, 7)
    assert "left out: 'wt lost'. Pooled although unreliable: 'odd'." in wt["notes"]
    assert not wt["reliable"]
    assert "None of its recordings" in drug["error"]


def test_lone_replicates():
    _, (_, lone), _ = compare(fits("wt", K) + fits("drug", [0.01]))
    assert lone["K_high"] - lone["K_low"] > 4 * K.std()
    assert "borrows its scatter" in lone["notes"]
    _, _, (contrast,) = compare(fits("wt", [0.04]) + fits("drug", [0.01]))
    assert contrast["difference_high"] == pytest.approx(-0.03 + 1.96 * 0.002 * 2**0.5, abs=1e-4)
    assert "leave out how replicates differ" in contrast["notes"]


def test_the_damping_rate():
    assert damping(0.0, 0.015, 0.8, 100) == pytest.approx(0.015)
    assert damping(0.02, 0.03, 1e-4, 100) == pytest.approx(0.03 - 0.02 / 2)


def test_signals_are_damped_over_a_common_span_in_one_unit():
    def signal(group, per_hour, span, unit):
        draws = {"K": per_hour * K, "gamma": per_hour * np.full(4, 0.03)}
        (fit,) = fits(group, [0.0], time_unit=unit, R0_assumed=1.0)
        return Replicate(group, group, fit.summary, draws, span)

    _, groups, _ = compare([signal("wt", 1, 150, "h"), signal("drug", 24, 4, "d")])
    expected = np.mean([damping(each, 0.03, 1, 96) for each in K])
    assert [row["damping_mean"] for row in groups] == pytest.approx([expected] * 2)
    assert groups[0]["damping_span"] == 96


def test_a_later_stretch_never_stands_in_for_the_first():
    summary = {"recording": "a", "K_mean": 1, "stretches": [{"error": "short"}, {"K_mean": 1}]}
    assert not next(replicates_of("wt", summary, None, None)).fitted
