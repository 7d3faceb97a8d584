from dataclasses import asdict

import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.jobs.configuration import read_yaml, resolve
from project import ROOT, call

SCHEMA = ROOT / "workflow/schemas/config.schema.yaml"
DEFAULTS = read_yaml(ROOT / "config/config.yaml")


@pytest.fixture
def settle(tmp_path):
    def settle(text):
        path = tmp_path / "mine.yaml"
        path.write_text(text, encoding="utf-8")
        return resolve(SCHEMA, [DEFAULTS, read_yaml(path)], [path])

    return settle


def changes(config, base):
    return {key: value for key, value in config.items() if value != base[key]}


def test_the_default_sampler_is_the_paper_preset(settle):
    preset = {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(TableOne()).items()}
    assert settle("")["sampler"] == preset


def test_the_shipped_variations_change_only_what_they_say(settle):
    quick, published = (
        changes(settle((ROOT / f"config/{name}.yaml").read_text()), settle(""))
        for name in ("quick", "as-published")
    )
    assert set(quick) == {"name", "seeds", "repeats"}
    assert set(published) == {"name", "sampler"}
    assert changes(published["sampler"], settle("")["sampler"]) == {"stale_errors": True}


def test_every_key_is_documented():
    page = (ROOT / "config/README.md").read_text()
    for section, value in DEFAULTS.items():
        keys = value if isinstance(value, dict) else ()
        for key in [f"{section}.{key}" for key in keys] or [section]:
            assert f"`{key}`" in page


def test_values_mean_the_same_however_they_are_spelt(settle):
    spelt = "seeds: 1e3\nmodel: {K: '5e-2', duration: 50.0}\nsampler: {stale_errors: 'False'}\nacf:"
    assert repr(settle(spelt)) == repr(settle(""))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: x\nseed: 5", r"seed \(.*mine.yaml, line 2\).*Did you mean seeds"),
        ("K: 0.1", "belongs under model"),
        ("model: {k: 0.1}", "model.k.*Did you mean K"),
        ("model: {gamma: -1}", "model.gamma"),
        ("model: {K: .nan}", "model.K"),
        ("model:\n  K: 0,05", "model.K"),
        ("model: 3", "model"),
        ("seeds: 2.5", "seeds"),
        ("seeds: 5\nseeds: 6", "line 2: seeds is set a second time"),
        ("name: ../up", "name.*folder name"),
        ("name: reference", "committed snapshot"),
        ("oa: {sigma: [0,1, 0,01]}", "commas inside numbers"),
        ("oa: {sigma: [0.1]}", "oa.shown"),
        ("oa: {shown_seeds: [1]}", "one seed for each"),
        ("sampler: {steps: 1000}", "sampler.burn_in"),
        ("sampler: {gamma_prior: [1, 0]}", "lower bound"),
        ("engine: quadrature\nsampler: {stale_errors: true}", "no exchanges"),
        ("long_run: {duration: 100}", "acf.start"),
        ("plot: {colors: [red]}", "colour in quotes"),
        ("seeds: [", "not valid YAML"),
        ("calibration: {sweeps: [cell]}", "calibration.sweeps.*Choose from cells"),
        ("sweeps:\n a:\n  sigam: 1", r"sweeps.a.sigam \(.*line 3\).*Did you mean sigma"),
        ("sweeps: {a: {estimator: [emc, cells]}}", "a.estimator.*cells does not suit oa"),
        ("sweeps: {a: {data: signal, estimator: cells}}", "a.estimator.*does not suit signal"),
        ("sweeps: {a: {gamma: [0.1, -1]}}", "a.gamma.*-1"),
        ("sweeps: {a: {points: 10.5}}", "a.points"),
        ("sweeps: {a: {K: []}}", "a.K"),
        ("sweeps: {a: {K: [0.1, 1e-1]}}", "a.K.*twice"),
        ("sweeps: {a: {K: [[0.1]]}}", "a.K"),
        ("sweeps: {a: {N: 100}}", "a.N.*oa data have no such setting"),
        ("sweeps: {a: {sigma: 0}}", "a.sigma.*above 0"),
        ("sweeps: {a: {seeds: [1, 2]}}", "a.seeds"),
        ("sweeps: {a: {show: [error]}}", "a.show.*K_error"),
        ("sweeps: {a: {data: traces, N: 100}}", "a.N.*Use cells"),
        ("sweeps: {a: {data: traces, noise: white}}", "a.noise.*under estimator"),
        ("sweeps: {a: {data: traces, gamma: 0.001}}", "a.gamma.*at least 0.002"),
        ("sweeps: {a: {data: traces, conditions: {b: {interval: 60}}}}", "b.interval.*hours"),
        ("sweeps: {a: {conditions: {b: {k: 1}}}}", "a.conditions.b.k.*Did you mean K"),
        ("sweeps: {a: {data: [oa, traces]}}", "a.data.*a sweep each"),
        ("sweeps: {../a: {}}", "sweeps.*folder name"),
        ("sweeps: {a_statistics: {}}", "must not end in"),
    ],
)
def test_a_fault_is_refused_by_name(settle, text, message):
    with pytest.raises(InputError, match=message):
        settle(text)


def test_another_encoding_gets_a_message(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_bytes("seeds: 3 # für später".encode("cp1252"))
    with pytest.raises(InputError, match=r"mine\.yaml.*Save it as UTF-8"):
        read_yaml(path)
    done = call(["kuramoto-bayes", "run", "--dry-run", "--configfile", path.name], tmp_path)
    assert done.stdout == "Error: mine.yaml is not UTF-8 text. Save it as UTF-8.\n"
