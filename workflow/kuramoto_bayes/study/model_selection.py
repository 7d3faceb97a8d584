"""The study of which model is chosen for which, as a sweep."""

from collections.abc import Mapping
from typing import Any

from kuramoto_bayes.models.catalogue import CATALOGUE, load_model


def selection_entry(section: Mapping[str, Any]) -> dict[str, Any]:
    """The config's section `model_selection` as a sweep, with each model at its example."""
    sources = section["models"] or list(CATALOGUE)
    conditions = {}
    for source in sources:
        model = load_model(source)
        size = {"N": section["N"]} if model.groups else {}
        conditions[model.name] = {"data": source, **model.example, **size}
    shared = {key: value for key, value in section.items() if key != "N"}
    return shared | {"estimator": "compare", "models": sources, "conditions": conditions}
