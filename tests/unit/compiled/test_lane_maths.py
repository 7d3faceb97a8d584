from itertools import islice

import numba
import numpy as np
import pytest
from scipy import stats

import twins
from kuramoto_bayes.compiled import maths
from kuramoto_bayes.compiled.lanes import WIDTH, load, store
from kuramoto_bayes.compiled.streams import new_streams, normal, uniform


@numba.njit
def apply(function, x):
    y = np.empty_like(x)
    for start in range(0, len(x), WIDTH):
        store(y, start, function(load(x, start)))
    return y


@numba.njit
def draw(function, streams, out):
    for i in range(len(out)):
        store(out[i], 0, function(streams, 0, out))
    return out


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    ("function", "exact", "x"),
    [
        (maths.exp, np.exp, np.linspace(-5, 5, 3200)),
        (maths.expm1, np.expm1, np.geomspace(1e-12, 5, 3200) * np.tile([1, -1], 1600)),
        (maths.log, np.log, np.geomspace(1e-30, 1e30, 3200)),
        (maths.sin, np.sin, np.linspace(-np.pi / 2, np.pi / 2, 3200)),
        (maths.rsqrt, lambda x: x**-0.5, np.geomspace(1e-3, 1e30, 3200)),
    ],
    ids=["exp", "expm1", "log", "sin", "rsqrt"],
)
def test_functions_agree_with_numpy(function, exact, x, dtype):
    x = x.astype(dtype)
    np.testing.assert_allclose(
        apply(function, x), exact(x.astype(float)), rtol=6 * np.finfo(dtype).eps
    )


def test_each_lane_is_a_xoshiro_stream():
    streams = new_streams(np.random.default_rng(0), WIDTH)
    expected = [list(islice(twins.xoshiro(state), 50)) for state in streams.T]
    np.testing.assert_array_equal(draw(uniform, streams, np.empty((50, WIDTH))).T, expected)


def test_normals_are_normal_and_independent():
    out = np.empty((10_000, WIDTH), np.float32)
    z = draw(normal, new_streams(np.random.default_rng(0), WIDTH), out).astype(float)
    assert stats.kstest(z.ravel(), "norm").pvalue > 1e-4
    twins.assert_near((z[1:] * z[:-1]).ravel(), 0)
    twins.assert_near((z[:, 1:] * z[:, :-1]).ravel(), 0)
