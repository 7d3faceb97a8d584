from dataclasses import asdict

import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.pipeline.configuration import read_yaml, resolve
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
        for key in [f"{section}.{key}" for key in value] if isinstance(value, dict) else [section]:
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
