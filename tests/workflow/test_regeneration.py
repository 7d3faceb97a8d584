import sys

import pytest

from project import call

PLOTS = {f"plot_fig{number}" for number in range(1, 9)}
SIMULATIONS = {"oa_datasets", "kuramoto_datasets", "long_run"}


def test_a_second_run_or_a_touch_does_nothing(again):
    assert not again.jobs()
    for pattern in ("workflow/**/*", "config/*", "*.yaml", "results/tiny/work/datasets/**/*"):
        for path in again.folder.glob(pattern):
            path.touch()
    launch = "from kuramoto_bayes.cli import main; main(['run', '-n', '--configfile=tiny.yaml'])"
    done = call([sys.executable, "-c", launch], again.folder, PYTHONPATH="workflow")
    assert "Nothing to be done" in done.stdout


def test_a_deleted_figure_is_only_redrawn(again):
    (again.results / "figures/fig5.pdf").unlink()
    assert again.jobs() == {"plot_fig5": 1}


def test_plot_settings_and_plotting_code_rerun_plotting_alone(again):
    again.edit("kuramoto_bayes/plots/sweep.py")
    assert set(again.jobs("--dry-run")) == {"plot_fig2", "plot_fig4"}
    again.configure(plot={"colors": ["#000000"]})
    assert set(again.jobs("--dry-run")) == PLOTS


def test_the_bins_redraw_only_the_figures_that_have_a_histogram(again):
    again.configure(plot={"bins": 30})
    assert set(again.jobs("--dry-run")) == {"plot_fig1", "plot_fig3"}


def test_an_edit_to_the_sampler_reruns_fits_and_no_simulation(again):
    again.edit("kuramoto_bayes/sampling/exchange.py")
    tables = [str(path.relative_to(again.folder)) for path in again.results.glob("tables/*")]
    jobs = again.jobs(*tables)
    assert (jobs["emc_fits"], jobs["example_fit"], jobs["repeated_fits"]) == (4, 2, 2)
    assert not SIMULATIONS & set(jobs)
    assert not again.jobs(*tables, "--dry-run")


@pytest.mark.parametrize(
    ("change", "stale", "fresh_still"),
    [
        ({"sampler": {"steps": 5000}}, {"emc_fits"}, SIMULATIONS),
        (
            {"model": {"K": 0.04}},
            {"oa_datasets", "kuramoto_datasets", "emc_fits", "ridge_curves"},
            set(),
        ),
        ({"repeats": 3}, {"repeated_fits", "plot_fig6"}, {"emc_fits", "plot_fig1", *SIMULATIONS}),
        (
            {"acf": {"largest_lag": 60}},
            {"acf_analysis", "check_claims"},
            {"emc_fits", *SIMULATIONS},
        ),
        (
            {"long_run": {"duration": 700}},
            {"long_run", "plot_fig5"},
            {"emc_fits", "kuramoto_datasets"},
        ),
        ({"seeds": 2}, {"sweep_summary", "representative_seed"}, {"emc_fits"}),
        ({"oa": {"shown_seeds": [9]}}, {"example_fit", "plot_fig1"}, {"emc_fits", "plot_fig3"}),
    ],
)
def test_a_setting_reruns_what_depends_on_it(again, change, stale, fresh_still):
    again.configure(**change)
    jobs = set(again.jobs("--dry-run"))
    assert stale <= jobs
    assert not fresh_still & jobs


@pytest.mark.parametrize(
    ("file", "rule"),
    [
        ("kuramoto_bayes/compiled/lanes.py", "kuramoto_datasets"),
        ("scripts/ridge_curves.py", "ridge_curves"),
    ],
)
def test_an_edit_to_a_script_or_deep_in_its_imports_is_seen(again, file, rule):
    again.edit(file)
    jobs = again.jobs("--dry-run")
    assert rule in jobs
    assert "oa_datasets" not in jobs


def test_more_seeds_or_another_noise_level_computes_only_the_new_batches(again):
    again.configure(seeds=6, oa={"sigma": [0.01, 0.1]})
    jobs = again.jobs("tables")
    assert (jobs["oa_datasets"], jobs["kuramoto_datasets"], jobs["emc_fits"]) == (4, 1, 5)
    assert len(again.table("oa")) == 12


def test_one_figure_builds_only_what_it_needs(fresh):
    assert fresh.jobs("fig8", "--dry-run") == {"ridge_curves": 1, "plot_fig8": 1}
    assert set(fresh.jobs("fig2", "--dry-run")) == {
        "oa_datasets",
        "emc_fits",
        "sweep_summary",
        "plot_fig2",
    }


def test_pinned_seeds_need_no_sweep(fresh):
    fresh.configure(oa={"shown_seeds": [3]}, kuramoto={"shown_seeds": [7]})
    jobs = fresh.jobs("fig1", "fig3", "fig5", "fig6", "fig7", "--dry-run")
    assert (jobs["emc_fits"], jobs["oa_datasets"], jobs["example_fit"], jobs["long_run"]) == (
        0,
        1,
        2,
        1,
    )
