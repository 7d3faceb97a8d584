import numpy as np
import pytest

import twins
from kuramoto_bayes import compare_models
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.catalogue import load_model

EQUATIONS = """\
equations: {R: "-gamma*R + K/2*R*(1 - R**2)"}
start: {R: R0}
observe: R
parameters: {K: [0, 1], gamma: [0, 0.3], R0: [0, 1]}
"""
FIELD = "field: K*Z\nparameters: {K: [-1, 1]}\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (EQUATIONS.replace("-gamma", "-gama"), "equations.R: the name gama .* mean gamma"),
        (EQUATIONS.replace("K: [0, 1], ", ""), "equations.R: .* give it a prior"),
        (EQUATIONS.replace("K: [0, 1]", "K: "), "parameters.K: it has no prior"),
        (EQUATIONS.replace("K: [0, 1]", "K: [1, 0]"), "parameters.K: .* lower one first"),
        (EQUATIONS.replace("K: [0, 1]", "K: [0, 0,5]"), "parameters.K: .*low, high"),
        (EQUATIONS.replace("K: [0, 1]", "K: {log: [0, 1]}"), "parameters.K: .* above 0"),
        (EQUATIONS.replace("K: [0, 1]", "K: [0, 1], k: [0, 1]"), "parameters.k: it is not used"),
        (EQUATIONS.replace("K: [0, 1]", "K: [0, 1], K: 2"), "line 4: .*K is set a second time"),
        (EQUATIONS.replace("gamma", "sigma"), "parameters.sigma: the noise has"),
        (EQUATIONS.replace("-gamma*R", "print(R)"), "equations.R: print.* not a function"),
        (EQUATIONS.replace("start: {R: R0}\n", ""), "start: R has no first value"),
        (EQUATIONS.replace("observe: R\n", ""), "observe: it is missing"),
        (EQUATIONS.replace("observe", "observes"), "observes: .* mean observe"),
        (EQUATIONS + "frequencies: gaussian", "frequencies: it belongs to a model with a field"),
        (EQUATIONS + "format_version: 2", "format_version: .* Upgrade"),
        (FIELD + "frequencies: normal", "frequencies: .* Use lorentzian, gaussian"),
        (FIELD + "width: [1, 2]", "width: for lorentzian"),
        (FIELD + "centre: 1j", "centre: it is complex"),
        (FIELD + "example: {k: 1}", "example.k: there is no such key"),
        ("- a list", "must hold lines"),
        ("field: [", "line 1: this is not valid YAML"),
        ("", "must hold lines"),
        ("name: nothing", "equations: it is missing"),
        ("# " + "long" * 20_000, "over 64,000 bytes"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_mistake_names_the_file_the_key_and_the_remedy(text, message, tmp_path):
    (file := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=f"mine.yaml.*{message}"):
        compare_models(twins.T, twins.noisy(0.01), [file])


def test_a_name_that_is_no_model_gets_advice(tmp_path):
    with pytest.raises(InputError, match="Did you mean kuramoto"):
        load_model("Kuramotto")
    with pytest.raises(InputError, match="is not a file"):
        load_model(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_a_windows_editor_is_the_same_model(encoding, tmp_path):
    (file := tmp_path / "mine.yaml").write_text(FIELD, encoding, newline="\r\n")
    assert load_model(file) == load_model("kuramoto")
    assert load_model(file).name == "mine"


def test_an_edited_file_gets_new_machine_code(tmp_path):
    """Halving the rate in the equation must double the fitted one."""
    file, means = tmp_path / "mine.yaml", []
    R = np.random.default_rng(0).normal(np.exp(-0.08 * twins.T), 0.002)
    for rate in "a", "a/2":
        file.write_text(
            f"equations: {{R: -{rate}*R}}\nstart: {{R: 1}}\nobserve: R\nparameters: {{a: [0, 1]}}"
        )
        fit = compare_models(twins.T, R, [file], noise="white").fits["mine"].summary()
        means.append(fit["a_mean"])
    assert means == pytest.approx([0.08, 0.16], abs=4 * fit["a_sd"])


def test_beside_a_field_R_is_the_modulus_of_Z():
    one, other = (load_model({"field": text}) for text in ("(1 – R)*Z", "(1 - abs(Z))*Z"))
    assert one == other
