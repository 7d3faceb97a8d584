import pytest
import yaml

from kuramoto_bayes.study.group_trials import group_trial
from kuramoto_bayes.study.sweeps import expand
from project import ROOT


def test_an_experiment_on_large_populations_recovers_its_difference():
    config = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    entry = {"data": "kuramoto", "N": 100_000, "estimator": "groups", "replicates": 2}
    (point,) = expand(entry | {"variation": 0.0, "difference": 0.05}, config).points
    result = group_trial(point, 1)
    # Four times the error that populations of this size leave in the difference.
    assert result["difference_mean"] == pytest.approx(0.05, abs=0.012)
    assert result["K_low"] < 0.05 < result["K_high"]
