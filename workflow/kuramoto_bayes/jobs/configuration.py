"""Complete a user's config with the defaults, and refuse what cannot work, naming the key."""

import math
from collections.abc import Iterator, Mapping
from copy import deepcopy
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.pilots import with_pilot
from kuramoto_bayes.jobs.ranges import expand_ranges
from kuramoto_bayes.jobs.sweep_checks import model_problems, sweep_problems
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.study.calibrations import CALIBRATIONS
from kuramoto_bayes.study.model_selection import selection_entry

Config = dict[str, Any]
_FEWEST_SAMPLES = 10
_MOST_LADDER_DECADES = 25
_BOOLEAN_WORDS = {"true": True, "false": False, "yes": True, "no": False}


def resolve(schema_file: Path, layers: list[Config], files: list[Path]) -> Config:
    """Merge `layers`, later ones winning. `files` are searched to say where a fault is."""
    schema = read_yaml(schema_file)
    config: Config = {}
    for layer in layers:
        config = _merge(config, deepcopy(layer))
    parameters: set[str] = set()
    problems = list(model_problems(config, parameters))
    numbers = {name: {"type": "number"} for name in sorted(parameters)}
    problems += expand_ranges(config["sweeps"], numbers | schema["$defs"]["settings"])
    _complete(schema, parameters)
    config = _coerce(config, schema)
    problems = problems or list(_schema_problems(config, schema))
    problems = problems or _add_pilots(config["sweeps"]) or list(_contradictions(config))
    places = {key: place for file in files for key, place in _key_locations(file).items()}
    if problems:
        lines = [
            f"  {key}{f' ({places[key]})' if key in places else ''}: {text}"
            for key, text in problems
        ]
        raise InputError("\n".join(["The config cannot be used (see config/README.md):", *lines]))
    return config


def read_yaml(path: Path) -> Config:
    try:
        content = yaml.safe_load(path.read_bytes()) or {}
    except yaml.reader.ReaderError as problem:
        raise InputError(
            f"{path} is not plain text ({problem.reason}). Save it as UTF-8."
        ) from None
    except yaml.YAMLError as problem:
        raise InputError(f"{path} is not valid YAML. Correct it:\n{problem}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of the form 'key: value'.")
    return content


def _key_locations(file: Path) -> dict[str, str]:
    """Where each key of a file stands. YAML would let a repeated key silently win."""
    places: dict[str, str] = {}

    def visit(node: Any, prefix: str) -> None:
        for key, value in node.value if isinstance(node, yaml.MappingNode) else ():
            name, here = f"{prefix}{key.value}", f"{file}, line {key.start_mark.line + 1}"
            if name in places:
                raise InputError(f"{here}: {name} is set a second time. Keep one of the two.")
            if isinstance(value, yaml.SequenceNode):
                _refuse_decimal_commas(value, f"{here}: {name}")
            places[name] = here
            visit(value, f"{name}.")

    try:
        visit(yaml.compose(file.read_bytes()), "")
    except yaml.YAMLError:  # Snakemake has read it, as JSON
        return {}
    return places


def _refuse_decimal_commas(items: Any, place: str) -> None:
    """[0,1, 0,5] is four numbers to YAML, and two to much of the world."""
    pairs = list(zip(items.value, items.value[1:], strict=False))
    tight = [b.start_mark.index - a.end_mark.index == 1 for a, b in pairs]
    if any(tight) and not all(tight):
        raise InputError(f"{place} seems to use commas inside numbers. Write 0.1 and 1000.")


def _complete(schema: Config, parameters: set[str]) -> None:
    """Add the noise models and the `parameters` of the sweeps' models. Let each setting of a sweep,
    and of its named conditions, be one value or a list of them."""
    settings = schema["$defs"]["settings"]
    sweep = schema["properties"]["sweeps"]["additionalProperties"]["properties"]
    settings["noise_model"]["enum"] = ["auto", *NOISES]
    settings |= {name: {"type": "number"} for name in sorted(parameters - settings.keys())}
    shown = sweep["show"]["items"]
    shown["pattern"] = shown["pattern"].replace("K|", "|".join(["K", *sorted(parameters), ""]), 1)
    for key, one in settings.items():
        many = {"items": one, "minItems": 1, "uniqueItems": True}
        settings[key] = {"if": {"type": "array"}, "then": many, "else": one}
    sweep |= settings


def _merge(base: Config, update: Mapping[str, Any]) -> Config:
    merged = dict(base)
    for key, value in update.items():
        nested = isinstance(merged.get(key), dict)
        if nested and isinstance(value, Mapping):
            merged[key] = _merge(merged[key], value)
        elif not (nested and value is None):  # a section with all its lines commented out
            merged[key] = value
    return merged


def _coerce(value: Any, subschema: Config) -> Any:
    """Give each value its schema's type, where it has an obvious one.

    Nested --config values arrive as text, YAML reads 1e-3 as text, and 50 must equal 50.0.
    """
    subschema = subschema.get("then" if isinstance(value, list) else "else", subschema)
    kinds = subschema.get("type", [])
    kinds = [kinds] if isinstance(kinds, str) else kinds
    if isinstance(value, dict):
        named, other = subschema.get("properties", {}), subschema.get("additionalProperties") or {}
        return {str(key): _coerce(item, named.get(key, other)) for key, item in value.items()}
    if isinstance(value, list):
        return [_coerce(item, subschema.get("items", {})) for item in value]
    if value is None and kinds == ["object"]:  # a name with nothing under it
        return {}
    word = str(value).strip().lower()
    if "null" in kinds and word in ("null", "none", "~"):
        return None
    if "boolean" in kinds:
        return _BOOLEAN_WORDS.get(word, value)
    if "string" in kinds and type(value) is int:
        return str(value)
    if "number" in kinds or "integer" in kinds:
        try:
            number = float(word)
        except ValueError:
            return value
        if not math.isfinite(number):
            return word
        return int(number) if "integer" in kinds and number.is_integer() else number
    return value


def _schema_problems(config: Config, schema: Config) -> Iterator[tuple[str, str]]:
    for error in Draft202012Validator(schema).iter_errors(config):
        path = [part for part in error.absolute_path if isinstance(part, str)]
        if error.validator == "additionalProperties":
            known = list(error.schema["properties"])
            sections = {} if "sweeps" in path else schema["properties"]
            for key in sorted(map(str, set(error.instance) - set(known))):
                yield (
                    ".".join([*path, key]),
                    f"there is no such key. {_advice(key, known, sections)}",
                )
        elif error.validator == "uniqueItems":
            yield ".".join(path), f"{error.instance} holds a value twice."
        elif "description" in error.schema and path:
            yield ".".join(path), f"{error.instance!r} must be {error.schema['description']}."
        else:
            yield ".".join(path), f"{error.message}."


def _add_pilots(sweeps: Config) -> list[tuple[str, str]]:
    """Complete each sweep from its pilot, and give the problems with those."""
    problems = []
    for name, entry in sweeps.items():
        try:
            sweeps[name] = with_pilot(entry) if "pilot" in entry else entry
        except InputError as problem:
            problems.append((f"sweeps.{name}.pilot", str(problem)))
    return problems


def _advice(key: str, known: list[str], sections: Config) -> str:
    sections_with_key = [
        name for name, subschema in sections.items() if key in subschema.get("properties", ())
    ]
    close = get_close_matches(key.lower(), known, n=1) or get_close_matches(key.upper(), known, n=1)
    if sections_with_key:
        return f"It belongs under {' or '.join(sections_with_key)}."
    return f"Did you mean {close[0]}?" if close else f"The keys here are {', '.join(known)}."


def _contradictions(config: Config) -> Iterator[tuple[str, str]]:
    """(key, message) for values that are each valid, but do not go together."""
    sampler, acf, long_run, ridge = (config[key] for key in ("sampler", "acf", "long_run", "ridge"))
    if config["name"].lower() == "reference":
        yield "name", "results/reference holds the committed snapshot. Choose another name."
    for family, key in ("oa", "sigma"), ("kuramoto", "N"):
        section = config[family]
        if extra := [value for value in section["shown"] if value not in section[key]]:
            yield (
                f"{family}.shown",
                f"{extra} is not in {family}.{key}. Show values from that list.",
            )
        if section["shown_seeds"] is not None and len(section["shown_seeds"]) != len(
            section["shown"]
        ):
            yield f"{family}.shown_seeds", f"give one seed for each value of {family}.shown."
    for key in "gamma_prior", "lambda_prior":
        if sampler[key][0] >= sampler[key][1]:
            yield f"sampler.{key}", "the lower bound must come first, and be below the upper one."
    if sampler["steps"] - sampler["burn_in"] < _FEWEST_SAMPLES * sampler["keep_every"]:
        yield (
            "sampler.burn_in",
            f"it leaves fewer than {_FEWEST_SAMPLES} samples. Lower it or raise sampler.steps.",
        )
    if (sampler["replicas"] - 2) * math.log10(sampler["ratio"]) > _MOST_LADDER_DECADES:
        yield (
            "sampler.ratio",
            f"the ladder spans over {_MOST_LADDER_DECADES} decades. Lower it or sampler.replicas.",
        )
    if sampler["stale_errors"] and config["engine"] == "quadrature":
        yield "sampler.stale_errors", "quadrature has no exchanges. Use engine: emc."
    if acf["start"] + 2 * acf["largest_lag"] > long_run["duration"]:
        yield "acf.start", "long_run.duration must exceed it by twice acf.largest_lag or more."
    if acf["largest_lag"] < 4 * long_run["interval"]:
        yield "acf.largest_lag", "it must be at least four times long_run.interval."
    if abs(ridge["slope"] or 0.5) * ridge["K_half_range"] >= config["model"]["gamma"]:
        yield "ridge.K_half_range", "it takes gamma below 0 in figure 8. Make it smaller."
    for name in sorted(set(config["calibration"]["sweeps"] or ()) - set(CALIBRATIONS)):
        yield "calibration.sweeps", f"there is no {name}. Choose from {', '.join(CALIBRATIONS)}."
    for name, entry in config["sweeps"].items():
        yield from sweep_problems(f"sweeps.{name}", entry, config)
    if config["model_selection"]["models"]:
        selection = selection_entry(config["model_selection"])
        yield from sweep_problems("model_selection", selection, config)
