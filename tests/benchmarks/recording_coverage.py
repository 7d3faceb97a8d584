"""Coverage and false alarms of `traces` and `signal`, on simulated clock cells."""

import math

from trials import header, holds, options, row, run

# isort: split
from kuramoto_bayes import fit
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.phases import order_from_traces
from simulated_cells import simulate_recording

SETTINGS = {
    "K = 0.02, γ = 0.015": {"K": 0.02, "gamma": 0.015},
    "the same, dish with 15% noise": {"K": 0.02, "gamma": 0.015, "dish_noise": 0.15},
    "K = 0.06, γ = 0.02": {"K": 0.06, "gamma": 0.02},
    "uncoupled, Lorentzian": {"K": 0.0, "gamma": 0.015},
    "uncoupled, Gaussian": {"K": 0.0, "gamma": 0.015, "gaussian": True},
}


def trial(setting, rng):
    truth = SETTINGS[setting]
    t, traces, signal, R = simulate_recording(rng, **truth)
    ideal = fit(t, R, noise="finite-size", compare=False).summary()
    found = {
        "traces": order_from_traces(t, traces, [""] * traces.shape[1], None),
        "signal": order_from_signal(t, signal, None, 1.0),
    }
    result = {}
    for kind, series in found.items():
        summary = analyse(series, FitOptions()).summary
        result[kind, "alarm"] = summary["log_bayes_factor"] > math.log(10)
        result[kind, "reliable"] = summary["reliable"]
        for name in ("K", "gamma"):
            low, high = f"{name}_low", f"{name}_high"
            result[kind, name] = holds(summary, name, truth[name])
            result[kind, f"{name} width"] = (summary[high] - summary[low]) / (
                ideal[high] - ideal[low]
            )
    return result


if __name__ == "__main__":
    given = options(__doc__, 200)
    header(
        "Population",
        "Kind",
        "K, γ held",
        "Median width over true phases'",
        "Bayes factor > 10",
        "Called reliable",
    )
    for setting, results in run(trial, SETTINGS, given):
        mean, median = results.mean(), results.median()
        for kind in ("traces", "signal"):
            held = f"{mean[kind, 'K']:.1%}, {mean[kind, 'gamma']:.1%}"
            width = f"{median[kind, 'K width']:.2f}, {median[kind, 'gamma width']:.2f}"
            if "Gaussian" in setting:  # which has no γ to hold
                held = width = "–"
            row(
                setting,
                kind,
                held,
                width,
                f"{mean[kind, 'alarm']:.1%}",
                f"{mean[kind, 'reliable']:.0%}",
            )
