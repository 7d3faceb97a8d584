import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from project import ROOT

PINS = (ROOT / "envs/requirements.txt").read_text().splitlines()
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_conda_has_what_the_jobs_need_from_conda_forge_and_nothing_else():
    conda = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())
    assert conda["channels"] == ["conda-forge"]
    versions = dict(pin.replace("-base=", "=").split("=") for pin in conda["dependencies"])
    needed = [Requirement(text) for text in PROJECT["dependencies"]]
    # The config is checked before any job starts.
    needed = [each for each in needed if not each.name.startswith(("snakemake", "jsonschema"))]
    assert set(versions) == {"python", *(each.name for each in needed)}
    assert all(versions[each.name] in each.specifier for each in needed)


def test_every_dependency_is_pinned_within_its_range():
    versions = dict(pin.split("==") for pin in PINS)
    extras = PROJECT["optional-dependencies"]
    for text in PROJECT["dependencies"] + extras["dev"] + extras["docs"]:
        wanted = Requirement(text)
        assert versions[canonicalize_name(wanted.name)] in wanted.specifier


def test_the_workflow_catalog_finds_what_it_asks_for():
    catalog = yaml.safe_load((ROOT / ".snakemake-workflow-catalog.yml").read_text())
    assert any(catalog["usage"]["software-stack-deployment"].values())
    assert (ROOT / "workflow/Snakefile").is_file()
    assert (ROOT / "config/README.md").is_file()
    readme = (ROOT / "README.md").read_text().lower()
    assert "snakemake" in readme
    assert "workflow" in readme
