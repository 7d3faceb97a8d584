import numpy as np

from kuramoto_bayes.rhythms.least_squares import Window, fit_waves


def test_the_kernel_agrees_with_a_plain_fit_of_each_trace():
    rng = np.random.default_rng(0)
    x, weight = np.sort(rng.uniform(-2, 2, 40)), rng.uniform(0.2, 1, 40)
    window = Window(x, weight, [np.ones(40), x], [(1, np.ones(40)), (1, x), (3, 1 + x**2)])
    values = np.where(rng.random((40, 37)) < 0.2, np.nan, rng.normal(size=(40, 37)))
    rate, growth, ridge = rng.normal(6, 1, 37), rng.normal(0, 0.3, 37), rng.uniform(0, 1, (8, 37))
    found = fit_waves(window, values, rate, growth, ridge)
    for j, y in enumerate(values.T):
        waves = [shape * np.exp((growth[j] + 1j * k * rate[j]) * x) for k, shape in window.waves]
        parts = [part for wave in waves for part in (wave.real, wave.imag)]
        design, seen = np.transpose([*window.trends, *parts]), np.isfinite(y)
        rows = np.vstack([(design * np.sqrt(weight)[:, None])[seen], np.diag(ridge[:, j] ** 0.5)])
        best = np.linalg.lstsq(rows, np.r_[(y * np.sqrt(weight))[seen], np.zeros(8)])[0]
        np.testing.assert_allclose(found.trends[:, j], best[:2], atol=1e-10)
        np.testing.assert_allclose(found.waves[:, j], best[2::2] - 1j * best[3::2], atol=1e-10)
        residual = np.nan_to_num(y - design @ best)
        np.testing.assert_allclose(found.residual[:, j], residual, atol=1e-10)
