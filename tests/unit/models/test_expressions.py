import numpy as np
import pytest

from kuramoto_bayes.compiled.expressions import evaluator, jacobian, symbol
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.likelihood import build_target
from kuramoto_bayes.estimators.order.observations import observations
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.models.complex_maths import FUNCTIONS, Complex
from kuramoto_bayes.models.parser import MOST_CHARACTERS, MOST_OPERATIONS, parse
from kuramoto_bayes.models.priors import Prior
from kuramoto_bayes.noise.registry import NOISES

RNG = np.random.default_rng(0)
NAMES = {"x": Complex(symbol("x")), "z": Complex(symbol("x"), symbol("y"))}
NUMPY = {"arg": np.angle, "re": np.real, "im": np.imag}
WIDE = np.append(RNG.choice([-1, 1], 500) * 10 ** RNG.uniform(-9, 2.8, 500), 0)


def value(text, x, y=0.0):
    real, imaginary = evaluator(parse(text, NAMES, "").parts)({"x": x, "y": y})
    return real + 1j * imaginary


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_is_that_of_numpy_in_the_complex_plane(name):
    x, y = RNG.normal(0, 2, (2, 300))
    expected = (NUMPY.get(name) or getattr(np, name))(x + 1j * y)
    np.testing.assert_allclose(value(f"{name}(z)", x, y), expected, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x**2", -2.25),
        ("x^3", -3.375),
        ("x**-2", 1 / 2.25),
        ("2**x", 2**-1.5),
        ("(x + 1.5)**0.3", 0),
        ("z**(1 + 2j)", (-1.5 + 0.5j) ** (1 + 2j)),
        ("1/z - conj(z)", 1 / (-1.5 + 0.5j) + 1.5 + 0.5j),
        ("max(x, 1e-1) + step(x) + sign(x) + atan2(1, x)", -0.9 + np.arctan2(1, -1.5)),
        ("e**(1j*pi)", -1),
    ],
)
def test_ordinary_maths(text, expected):
    assert value(text, -1.5, 0.5) == pytest.approx(expected)


def test_derivatives_are_those_of_finite_differences():
    number = parse("tanh(z)*log(z)/sqrt(1 + abs(z)) + asin(x/9)*max(x, 0)", NAMES, "")
    x, y = RNG.normal(0, 1, (2, 50))
    slope = evaluator(jacobian(number.parts, [symbol("x")])[:, 0])({"x": x, "y": y})
    above, below = (np.array(evaluator(number.parts)({"x": x + h, "y": y})) for h in (1e-6, -1e-6))
    np.testing.assert_allclose(slope, (above - below) / 2e-6, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize(
    ("text", "function", "x"),
    [
        ("exp(x)", np.exp, WIDE),
        ("sinh(x)", np.sinh, WIDE),
        ("tanh(x)", np.tanh, 1e3 * WIDE),
        ("log(x)", np.log, 10 ** RNG.uniform(-300, 300, 500)),
        ("sin(x)", np.sin, 1e3 * WIDE),
        ("cos(x)", np.cos, 1e3 * WIDE),
        ("atan(x)", np.arctan, 1e6 * WIDE),
    ],
)
def test_the_machine_code_is_accurate_at_any_argument(text, function, x):
    content = {"equations": {"R": 0}, "start": {"R": 0}, "observe": text}
    model = load_model(content | {"parameters": {"x": [0, 1]}})
    rows = observations(np.ones(1), np.zeros(1), None, 0.0, 1.0)
    priors = {"x": Prior(0, 1), "sigma": Prior(1, 1)}
    found = build_target(model, NOISES["white"], priors, rows, {}).forecast(x[None], rows)[0][0]
    periodic = 1e-15 * abs(x).max() * (function in (np.sin, np.cos))  # the rounding of x itself
    np.testing.assert_allclose(found, function(x), rtol=1e-12, atol=periodic)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('pathlib').Path('made').touch()", "not maths"),
        ("open('made', 'w')", "not a function of maths"),
        ("x.real", "not maths"),
        ("[x for x in z]", "cannot be read|not maths"),
        ("x if x else 1", "cannot be read"),
        ("x % 2", "not maths"),
        ("'x'", "not maths"),
        ("2x", "write each product with"),
        ("x # + 1", "cannot be read"),
        ("0,5*x", "decimal point"),
        ("exp(x, 2)", "Give it 1"),
        ("max(z, 0)", "real numbers"),
        ("i*x", "Did you mean 1j"),
        ("9**9**9**9", "not finite"),
        ("x/0", "not finite"),
        ("+".join("x" * (MOST_OPERATIONS + 2)), f"over {MOST_OPERATIONS} operations"),
        ("(" * 900 + "x" + ")" * 900, "cannot be read"),
        ("x" * (MOST_CHARACTERS + 1), "characters, the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_maths_is_refused_and_never_run(text, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        parse(text, NAMES, "")
    assert not list(tmp_path.iterdir())
