import json
import platform
import re

import numpy as np
import pyarrow.parquet as pq
import pytest
from PIL import Image

from project import ROOT, SNAKEMAKE, assert_same_tables, call

SUMMARY = [
    f"{name}_{key}" for name in ("K", "gamma") for key in ("map", "mean", "sd", "low", "high")
]


def test_one_command_makes_every_figure_table_and_claim(finished):
    for number in range(1, 9):
        assert (finished.results / f"figures/fig{number}.pdf").read_bytes().startswith(b"%PDF")
        assert np.asarray(Image.open(finished.results / f"figures/fig{number}.png")).std() > 10
    for name, column in ("oa", "sigma"), ("kuramoto", "N"):
        table = finished.table(name)
        assert {column, *SUMMARY, "free_energy", "ess", "warnings", "replica"} <= set(table)
        assert list(table["seed"]) == [1, 2, 3, 4]
    oa = finished.table("oa")
    assert ((oa["K_map"] - 0.05).abs() < 5 * oa["K_sd"]).all()
    claims = (finished.results / "claims.md").read_text()
    assert "too few seeds to tell" in claims
    assert "| 0.339 | 0.3392 | yes |" in claims


def test_the_figures_follow_the_datasets_of_the_table(finished):
    example, table = finished.table("kuramoto_examples").iloc[0], finished.table("kuramoto")
    assert example["K_mean"] == table.set_index("seed")["K_mean"][example["seed"]]
    run = pq.read_table(finished.results / f"work/long_runs/200/{example['seed']}.parquet")
    np.testing.assert_allclose(run["R"][:101], example["R"], atol=1e-12)


def test_every_result_records_what_made_it_and_every_job_has_a_log(finished):
    records = [
        pq.read_schema(p).metadata[b"kuramoto_bayes"] for p in finished.results.rglob("*.parquet")
    ]
    records += [Image.open(p).text["Comment"] for p in finished.results.rglob("*.png")]
    records += re.findall("<!-- (.*) -->", (finished.results / "claims.md").read_text())
    for record in map(json.loads, records):
        assert record["format_version"] == 1
        assert record["settings"]["model"]["K"] == 0.05
        assert {"kuramoto-bayes", "numba", "numpy"} <= set(record["versions"])
        assert record["cpu"]["machine"] == platform.machine()
    assert record["settings"]["sampler"]["steps"] == 4000
    assert {"emc_fits", "kuramoto_datasets"} <= set(record["code"])
    assert all("Done in" in log.read_text() for log in finished.results.rglob("*.log"))
    assert "2/2 fits" in (finished.results / "logs/emc_fits/oa/0.01/1-2.log").read_text()


@pytest.mark.parametrize("batch_size", [1, 3])
def test_batches_cores_and_other_conditions_change_no_number(finished, fresh, batch_size):
    fresh.configure(batch_size=batch_size, oa={"sigma": [0.1, 0.01] if batch_size == 3 else [0.01]})
    fresh.run("tables", f"--cores={batch_size}")
    assert_same_tables(fresh, finished, ["kuramoto"])
    kept = fresh.table("oa").query("sigma == 0.01")
    np.testing.assert_array_equal(kept[SUMMARY], finished.table("oa")[SUMMARY])


def test_quadrature_and_rk4_give_the_same_study(finished, again):
    again.run(
        "tables", "--config", "engine=quadrature", "kuramoto={integrator: rk4, rk4_step: 1e-2}"
    )
    for name in ("oa", "kuramoto"):
        sampled, exact = finished.table(name), again.table(name)
        assert "acceptance_rate" not in exact
        assert (
            (sampled["K_mean"] - exact["K_mean"]).abs() < 4 * exact["K_sd"] / sampled["ess"] ** 0.5
        ).all()


def test_the_published_exchange_widens_the_posteriors(finished, again):
    again.run(
        "results/tiny/tables/oa.parquet", "--configfile", "config/as-published.yaml", "tiny.yaml"
    )
    assert again.table("oa")["K_sd"].mean() > 1.5 * finished.table("oa")["K_sd"].mean()


def test_calibration_reuses_the_datasets_and_is_not_in_the_default_target(finished, again):
    assert not (finished.results / "tables/calibration.parquet").exists()
    again.configure(calibration={"seeds": 2, "sweeps": []})
    assert again.jobs("calibration") == {
        "calibration_fits": 4,
        "calibration_summary": 1,
        "plot_calibration": 1,
    }
    table = again.table("calibration")
    assert list(table["noise"]) == ["white", "ou", "finite-size", "auto"] * 2
    assert table.query("noise == 'finite-size'")["N_hat"].between(50, 800).all()


def test_figures_2_and_4_are_redrawn_from_the_snapshot(fresh):
    assert fresh.jobs("redraw") == {"redraw_sweep": 2}
    assert len(list(fresh.results.glob("redrawn/fig[24].p*"))) == 4


def test_the_report_is_one_offline_page_with_figures_and_claims(again):
    again.run("--report", "report.html")
    page = (again.folder / "report.html").read_text()
    assert not re.search(r"<(script|link)[^>]*(src|href)=[\"']https?:", page)
    assert all(name in page for name in ["claims.html", *(f"fig{n}.png" for n in range(1, 9))])


def test_the_rule_graph_of_the_readme_is_current(again):
    graph = again.run("--rulegraph")
    drawn = (ROOT / "docs/rulegraph.svg").read_text()
    assert set(re.findall(r'label = "(\w+)"', graph)) == set(re.findall(r">(\w+)</text>", drawn))
    assert graph.count(" -> ") == drawn.count('class="edge"')


def test_every_rule_says_what_it_does_and_hashes_the_script_that_it_names():
    for file in [ROOT / "workflow/Snakefile", *ROOT.glob("workflow/rules/*.smk")]:
        for rule in re.split(r"(?m)^ *(?:rule|checkpoint)\b.*:\n", file.read_text())[1:]:
            assert re.match(r' +""".+"""\n', rule), rule
            scripts = re.findall(r'"\.\./scripts/(.+)\.py"', rule)
            if scripts != ["retrieve_public_file"]:  # whose output is fixed by its checksum
                assert scripts == re.findall(r'(?:library|page)_hash\("(\w+)"\)', rule)


def test_a_misspelt_key_stops_the_run_before_any_job(fresh):
    output = fresh.run("--config", "sampler={stpes: 10}", succeeds=False)
    assert "sampler.stpes" in output
    assert "Did you mean steps?" in output
    assert "Traceback" not in output
    assert not fresh.results.exists()


def test_it_works_as_a_module(finished, tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("belongs_to_the_host: true\n")
    (tmp_path / "Snakefile").write_text(
        f"import yaml\nmodule study:\n    snakefile: {str(ROOT / 'workflow/Snakefile')!r}\n"
        f"    config: yaml.safe_load(open({str(finished.folder / 'tiny.yaml')!r}))\n"
        "    prefix: 'inner'\nuse rule * from study as study_*\n"
    )
    done = call([*SNAKEMAKE, "--cores=2", "study_fig6"], tmp_path)
    assert done.returncode == 0, done.stdout
    made = pq.read_table(tmp_path / "inner/results/tiny/work/convergence/oa.parquet")
    assert made.equals(pq.read_table(finished.results / "work/convergence/oa.parquet"))
