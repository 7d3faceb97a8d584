"""Find a model: by its name in the catalogue, as a file, or as a dict with the keys of a file."""

import reprlib
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import yaml

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.models.files import build_model

FOLDER = Path(__file__).with_suffix("")
# From the simplest to the richest, which is the order of every table and figure.
CATALOGUE = (
    *("uncoupled", "uncoupled-gaussian", "kuramoto", "gaussian", "sakaguchi", "noisy", "hannay"),
    *("triadic", "fading", "switched", "delayed", "bimodal", "forced", "two-populations"),
)
MOST_BYTES = 64_000
Source = str | PathLike[str] | Mapping[str, Any]


def load_model(source: Source) -> Model:
    if isinstance(source, Mapping):
        name = source.get("name") or "model"
        return build_model(source, f"The model {reprlib.repr(name)}", "model", repr(source))
    if not isinstance(source, str | PathLike):
        raise InputError(f"{reprlib.repr(source)} is no model. Give a name, a path or a dict.")
    if source in CATALOGUE:
        return _shipped(fspath(source))
    return _from_file(Path(source))


def load_models(sources: Source | Iterable[Source] | None) -> list[Model]:
    """Those of a comparison, which by default is of the whole catalogue."""
    if isinstance(sources, str | PathLike | Mapping):
        sources = [sources]
    if not isinstance(sources, Iterable | None):
        raise InputError(f"models is {sources!r}. Give a list of names, paths or dicts.")
    models = [load_model(source) for source in (CATALOGUE if sources is None else sources)]
    if not models:
        raise InputError("models is empty. Name at least one, such as kuramoto.")
    name, count = Counter(model.name for model in models).most_common(1)[0]
    if count > 1:
        origins = " and ".join(model.origin for model in models if model.name == name)
        raise InputError(f"{origins} are both called {name}. Change the key name in one of them.")
    return models


def model_file(source: str) -> Path:
    return FOLDER / f"{source}.yaml" if source in CATALOGUE else Path(source)


@cache
def _shipped(name: str) -> Model:
    return _from_file(model_file(name), f"The model {name}")


def _from_file(path: Path, origin: str = "") -> Model:
    try:
        if not path.is_file():
            raise FileNotFoundError
        with open(path, "rb") as file:
            raw = file.read(MOST_BYTES + 1)
    except PermissionError:
        raise InputError(f"{path} cannot be read. Check its permissions.") from None
    except (OSError, ValueError):
        close = get_close_matches(str(path).lower(), CATALOGUE, n=1)
        advice = f"Did you mean {close[0]}?" if close else f"It has {', '.join(CATALOGUE)}."
        raise InputError(
            f"The model {str(path)!r} is not a file, and is not in the catalogue. {advice}"
        ) from None
    if len(raw) > MOST_BYTES:
        raise InputError(f"{path} has over {MOST_BYTES:,} bytes, the limit for a model. Check it.")
    try:
        text = raw.decode("utf-16" if raw[:2] in (BOM_UTF16_LE, BOM_UTF16_BE) else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    return model_from_text(text, path, origin)


@cache
def model_from_text(text: str, path: Path, origin: str = "") -> Model:
    """`path` names the text in messages, and a model that has no name."""
    try:
        content = yaml.load(text, _TextLoader)
    except yaml.reader.ReaderError as problem:
        raise InputError(
            f"{path} is not plain text ({problem.reason}). Save it as UTF-8."
        ) from None
    except (yaml.YAMLError, RecursionError) as problem:
        mark = getattr(problem, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        raise InputError(
            f"{place}: this is not valid YAML ({getattr(problem, 'problem', 'too deeply nested')})."
            " Correct it, and put an expression in quotes if it holds a comma or a colon."
        ) from None
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of the form 'key: value'.")
    return build_model(content, origin or str(path), path.stem, text)


class _TextLoader(yaml.BaseLoader):
    """Leaves every value as text, where YAML would take 010 for 8 and a parameter `on` for true.
    It also refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                problem = f"{key.value} is set a second time"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value) if isinstance(key.value, str) else None)
        return super().construct_mapping(node, deep)
