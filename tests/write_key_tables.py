"""Writes the manual's tables of keys, from the schema's titles and the code's defaults.

A page asks for a table with the lines `<!-- keys:NAME -->` and `<!-- /keys -->`.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from kuramoto_bayes.jobs.configuration import read_yaml
from kuramoto_bayes.study import sweeps

Schema = dict[str, Any]
ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "config/README.md", *sorted((ROOT / "docs").glob("*.md"))]
SECTIONS = read_yaml(ROOT / "workflow/schemas/config.schema.yaml")["properties"]
SWEEP_KEYS: dict[str, Schema] = SECTIONS["sweeps"]["additionalProperties"]["properties"]

_BLOCK = re.compile(r"(<!-- keys:(\S+) -->\n).*?(<!-- /keys -->)", re.DOTALL)
_CONFIG_TABLES = {  # "run" has all other sections
    "datasets": ["model", "oa", "kuramoto", "long_run"],
    "sampler": ["sampler"],
    "figures": ["acf", "histograms", "ridge", "plot"],
}
# A config whose values are their own keys, so that a default which comes from it names its key.
_NAMES = {
    name: {key: f"{name}.{key}" for key in section.get("properties", ())} or name
    for name, section in SECTIONS.items()
}


def config_keys(sections: Iterable[str]) -> dict[str, Schema]:
    keys = {}
    for name in sections:
        inner = SECTIONS[name].get("properties", {})
        keys |= {f"{name}.{key}": schema for key, schema in inner.items()} or {name: SECTIONS[name]}
    return keys


def tables() -> dict[str, str]:
    others = [name for name in SECTIONS if all(name not in s for s in _CONFIG_TABLES.values())]
    of_config = _CONFIG_TABLES | {"run": others}
    return {name: _config_table(sections) for name, sections in of_config.items()} | {
        name: _sweep_table(defaults) for name, defaults in sweep_defaults().items()
    }


def sweep_defaults() -> dict[str, dict[str, str]]:
    """For each table, the default of each of its keys, as it is printed."""
    series, recordings = _of_data("oa", "kuramoto"), _of_data("traces", "signal")
    experiment = {key: _value(value) for key, value in sweeps.FIT_OPTIONS["paired"].items()}
    given = {key: value for each in sweeps.FIT_OPTIONS.values() for key, value in each.items()}
    given |= next(sweeps.grid({}, _NAMES))[1] | {"seeds": "seeds", "replicas": "sampler.replicas"}
    elsewhere = series | recordings | experiment
    general = {key: _value(given.get(key)) for key in SWEEP_KEYS if key not in elsewhere}
    general["estimator"] = "see below"
    recordings = {key: value for key, value in recordings.items() if value != series.get(key)}
    return {"sweep": general, "series": series, "recordings": recordings, "experiment": experiment}


def rewritten(page: str) -> str:
    return _BLOCK.sub(lambda found: f"{found[1]}\n{tables()[found[2]]}\n\n{found[3]}", page)


def _of_data(*kinds: str) -> dict[str, str]:
    """The defaults of these kinds of data, naming each kind where they differ."""
    printed: dict[str, dict[str, str]] = {key: {} for key in SWEEP_KEYS}
    for kind in kinds:
        _, given = next(sweeps.grid({"data": kind}, _NAMES))
        usual = sweeps.defaults(kind, _NAMES)
        for key, value in usual.items():
            printed[key][kind] = _value(given.get(key, value))
    return {
        key: next(iter(values.values()))
        if len(values) == len(kinds) and len(set(values.values())) == 1
        else ", ".join(f"{value} for `{kind}`" for kind, value in values.items())
        for key, values in printed.items()
        if values
    }


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    if isinstance(value, str):
        return f"`{value}`"
    return "" if value is None else f"{value:g}"


def _meaning(schema: Schema) -> str:
    title, choices = schema["title"], [f"`{each}`" for each in schema.get("enum", ())]
    if all(choice in title for choice in choices):
        return title
    return f"{title.removesuffix('.')}: {', '.join(choices[:-1])} or {choices[-1]}."


def _config_table(sections: Iterable[str]) -> str:
    """Keys with the same meaning share a row."""
    keys: dict[str, list[str]] = {}
    for key, schema in config_keys(sections).items():
        keys.setdefault(_meaning(schema), []).append(f"`{key}`")
    return _table(["Key", "Meaning"], [[", ".join(names), text] for text, names in keys.items()])


def _sweep_table(defaults: dict[str, str]) -> str:
    rows = [[f"`{key}`", _meaning(SWEEP_KEYS[key]), value] for key, value in defaults.items()]
    return _table(["Key", "Meaning", "Default"], rows)


def _table(headings: list[str], rows: list[list[str]]) -> str:
    header, *body = (f"| {' | '.join(row)} |" for row in [headings, *rows])
    return "\n".join([header, "|" + "---|" * len(headings), *body])


if __name__ == "__main__":
    for path in PAGES:
        if (new := rewritten(old := path.read_text("utf-8"))) != old:
            path.write_text(new, "utf-8")
