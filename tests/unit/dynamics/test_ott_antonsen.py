import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from kuramoto_bayes import oa_solution
from twins import T, curve


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(-1, 1), st.floats(0, 0.5), st.floats(0.01, 1))
def test_it_solves_the_differential_equation(K, gamma, R0):
    def log_rate(_, x):
        return -gamma + K / 2 * (1 - np.exp(2 * x))

    exact = np.exp(
        solve_ivp(log_rate, (0, 10), [np.log(R0)], t_eval=T[:21], rtol=1e-11, atol=1e-13).y[0]
    )
    np.testing.assert_allclose(oa_solution(T[:21], K, gamma, R0), exact, rtol=1e-7)


def test_it_is_the_papers_formula():
    np.testing.assert_allclose(oa_solution(T, 0.05, 0.08), curve(T, 0.08, 0.055), rtol=1e-13)


@pytest.mark.parametrize("offset", [0, 1e-15, -1e-15, 1e-12])
def test_at_the_threshold_it_decays_as_a_power(offset):
    expected = (1 / 0.7**2 + 0.16 * T) ** -0.5
    np.testing.assert_allclose(oa_solution(T, 0.16 + offset, 0.08, 0.7), expected, rtol=1e-9)


def test_huge_exponents_of_either_sign_give_the_fixed_points():
    assert oa_solution(1e9, 1.0, 0.1, 1e-3) == pytest.approx(0.8**0.5)
    assert oa_solution(1e9, -1.0, 0.1) == 0
    assert oa_solution(1e9, -1.0, 0.0) == 1
    np.testing.assert_array_equal(oa_solution([0, 1, 1e9], 1.0, 0.1, 0.0), 0)


@pytest.mark.parametrize("arguments", [(-1, 0, 0.1), (1, 0, -0.1), (1, 0, 0.1, 1.2)])
def test_impossible_values_are_refused(arguments):
    with pytest.raises(ValueError, match="must"):
        oa_solution(*arguments)
