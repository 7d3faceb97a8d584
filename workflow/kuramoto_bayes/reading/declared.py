"""Records of options. Each option is declared once, with its parser and its help."""

from collections.abc import Callable, Mapping
from dataclasses import Field, dataclass, field, fields
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import parsers


def option(parser: Callable[[Any], Any], metavar: str, text: str, default: Any = None) -> Any:
    return field(default=default, metadata={"parse": parser, "metavar": metavar, "help": text})


def choice(choices: str, text: str, default: str | None = None) -> Any:
    return option(parsers.one_of(choices.split("|")), choices, text, default)


@dataclass(frozen=True)
class Declared:
    """Values are parsed and checked on construction."""

    def __post_init__(self) -> None:
        for declaration in fields(self):
            object.__setattr__(self, declaration.name, parsed(declaration, vars(self), str))


def parsed(declaration: Field[Any], given: Mapping[str, Any], label: Callable[[str], str]) -> Any:
    """The option's value in `given`, or its default. `label` names it in an error."""
    value = given.get(declaration.name)
    try:
        return declaration.default if value is None else declaration.metadata["parse"](value)
    except ValueError as error:
        raise InputError(f"{label(declaration.name)} is {value!r}, but {error}.") from None
