"""The keys of a model's file, as docs/models.md describes them, turned into a `Model`."""

import reprlib
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any, NoReturn

from kuramoto_bayes.compiled.expressions import ZERO, Real, symbol, symbols_of
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.complex_maths import Complex
from kuramoto_bayes.models.definition import Group, Model, Range, Variable, check_prior
from kuramoto_bayes.models.definition import moment_names as moments
from kuramoto_bayes.models.parser import normal_name, parse
from kuramoto_bayes.models.priors import FLAT, LOGARITHMIC, NEAR_ONE, Prior, TimeScales

FORMAT_VERSION = 1
MOST_STATES, MOST_PARAMETERS, MOST_GROUPS = 16, 16, 4
_COMMON_KEYS = ["name", "about", "source", "format_version", "equations", "start", "observe"]
_COMMON_KEYS += ["parameters", "with_phase", "example"]
_GROUP_KEYS = ("field", "frequencies", "width", "centre", "diffusion")
_SHAPES = {"flat": FLAT, "log": LOGARITHMIC, "near_one": NEAR_ONE}
_WIDTHS = {"lorentzian": ["gamma"], "gaussian": ["sd"], "voigt": ["gamma", "sd"]}
_CLOSURES = ("ott-antonsen", "m2")
# The priors of the parameters that a model with a field has without naming them.
_IMPLIED = {"gamma": [0, "10*rate"], "sd": [0, "10*rate"], "R0": {"near_one": [0, 1]}}
_TIMES = ("t", "t_start", "t_end")
_NO_PRIOR = "If it is a parameter, give it a prior under parameters, such as [0, 1]."


def build_model(content: Mapping[str, Any], origin: str, name: str, text: str) -> Model:
    """`origin` names the file in messages. `name` is for a model that gives none."""
    return _Reader(content, origin).model(name, text)


class _Reader:
    def __init__(self, content: Mapping[str, Any], origin: str) -> None:
        self.content, self.origin = content, origin
        self.has_field = "field" in content or "groups" in content
        if str(content.get("format_version", FORMAT_VERSION)) != str(FORMAT_VERSION):
            self.refuse("format_version", "it is for a later kuramoto-bayes. Upgrade to read it.")
        self.check_keys(content, "", [*_COMMON_KEYS, *_GROUP_KEYS, "groups", "closure"])
        if not self.has_field:
            for key in content.keys() - _COMMON_KEYS:
                self.refuse(key, "it belongs to a model with a field. Add field, or remove it.")
        self.equations = self.section("equations", MOST_STATES)
        self.starts = self.section("start", MOST_STATES + MOST_GROUPS)
        self.named_groups = self.section("groups", MOST_GROUPS)
        declared = self.section("parameters", MOST_PARAMETERS)
        if not (self.has_field or self.equations):
            self.refuse("equations", "it is missing. Give a model's equations, or its field.")
        self.moments = [n for group in ("", *self.named_groups) for n in moments(group)]
        self.moments *= self.has_field
        for key, names in ("parameters", declared), ("equations", self.equations):
            taken = {*_TIMES, *self.moments, *(self.equations if names is declared else ())}
            for name in names.keys() & taken:
                self.refuse(f"{key}.{name}", "that name has another meaning here. Rename it.")
        self.ranges = {n: self.range(f"parameters.{n}", given) for n, given in declared.items()}
        self.constants = {name: Complex(symbol(name)) for name in (*declared, *_TIMES[1:])}
        if self.has_field:
            implied = _IMPLIED.keys() - self.equations
            self.constants |= {name: Complex(symbol(name)) for name in sorted(implied)}

    def model(self, name: str, text: str) -> Model:
        variables, names = self.variables()
        groups = tuple(
            self.group(each, names) for each in self.named_groups or [""] * self.has_field
        )
        if "observe" not in self.content and not self.has_field:
            self.refuse("observe", "it is missing. Name the state that was measured, such as R.")
        started = [*self.equations, *self.moments[::2]]
        self.check_keys(self.starts, "start.", started)
        with_phase = self.section("with_phase", MOST_PARAMETERS)
        closure = self.choice("closure", self.content.get("closure", _CLOSURES[0]), _CLOSURES)
        implied = {n: self.range(n, given) for n, given in _IMPLIED.items() if n in self.constants}
        ranges = self.ranges | {n: each for n, each in implied.items() if n not in self.ranges}
        model = Model(
            variables,
            self.expression("observe", self.content.get("observe", "Z"), names),
            self.with_shares_of_the_whole(groups),
            has_m2_closure=closure == "m2",
            name=self.words("name", name),
            origin=self.origin,
            text=text,
            about=self.words("about", ""),
            ranges=ranges,
            ranges_with_phase={n: self.range(f"with_phase.{n}", x) for n, x in with_phase.items()},
            example=self.example(),
        )
        if model.has_m2_closure and model.has_gaussian_frequencies:
            self.refuse("closure", "m2 is for Lorentzian frequencies. Remove one of the two.")
        for unused in ranges.keys() - self.ranges - set(model.parameters):
            del ranges[unused]
        self.check_keys(with_phase, "with_phase.", model.parameters)
        self.check_keys(model.example, "example.", model.parameters)
        return model

    def variables(self) -> tuple[tuple[Variable, ...], dict[str, Complex]]:
        """With all the names that an equation may use. A state is real until its start or its
        rate makes it complex."""
        for name in self.equations.keys() - self.starts:
            self.refuse("start", f"{name} has no first value. Add one, such as {name}: 1.")
        names = {"R": Complex(abs(Complex.named("Z")))} if self.has_field else {}
        names |= self.constants | {"t": Complex(symbol("t"))}
        names |= {name: Complex.named(name) for name in self.moments}
        names |= {name: Complex.named(name, is_real=True) for name in self.equations}
        while True:
            variables = {
                name: Variable(
                    names[name],
                    self.expression(f"start.{name}", self.starts[name], self.constants),
                    self.expression(f"equations.{name}", rate, names),
                )
                for name, rate in self.equations.items()
            }
            widened = {
                name: Complex.named(name)
                for name, (state, start, rate) in variables.items()
                if state.is_real and not (start.is_real and rate.is_real)
            }
            if not widened:
                return tuple(variables.values()), names
            names |= widened

    def group(self, name: str, names: Mapping[str, Complex]) -> Group:
        own = self.mapping(f"groups.{name}", self.named_groups.get(name))
        self.check_keys(own, f"groups.{name}.", [*_GROUP_KEYS, "share"])
        given = {**self.content, **own}

        def place(key: str) -> str:
            return f"groups.{name}.{key}" if key in own else key

        def number(key: str, default: Any) -> Real:
            return self.real(place(key), given.get(key, default), self.constants)

        if "field" not in given:
            self.refuse(f"groups.{name}", "it has no field. Give one here, or one for all groups.")
        shape = self.choice(place("frequencies"), given.get("frequencies", "lorentzian"), _WIDTHS)
        kinds, width = _WIDTHS[shape], given.get("width", _WIDTHS[shape])
        listed = width if isinstance(width, list) else [width]
        if len(listed) != len(kinds):
            self.refuse(place("width"), f"for {shape} frequencies, write [{', '.join(kinds)}].")
        sizes = [self.real(place("width"), each, self.constants) for each in listed]
        widths = dict(zip(kinds, sizes, strict=True))
        started = next((key for key in (moments(name)[0], "Z") if key in self.starts), "")
        return Group(
            name,
            share=number("share", 1),
            field=self.expression(place("field"), given["field"], names),
            centre=number("centre", 0),
            gamma=widths.get("gamma", ZERO),
            sd=widths.get("sd", ZERO),
            diffusion=number("diffusion", 0),
            start=self.expression(
                f"start.{started}", self.starts.get(started, "R0"), self.constants
            ),
        )

    def with_shares_of_the_whole(self, groups: tuple[Group, ...]) -> tuple[Group, ...]:
        for group in groups:
            if group.share.is_constant and group.share.label <= 0:
                self.refuse(f"groups.{group.name}.share", "it must be above 0.")
        whole = sum((group.share for group in groups), ZERO)
        return tuple(group._replace(share=group.share / whole) for group in groups)

    def range(self, key: str, given: Any) -> Range:
        shape = FLAT
        if isinstance(given, Mapping) and len(given) == 1:
            ((word, given),) = given.items()
            shape = _SHAPES[self.choice(key, word, _SHAPES)]
        given = given.tolist() if hasattr(given, "tolist") else given  # from numpy
        bounds = list(given) if isinstance(given, list | tuple) else [given, given]
        if len(bounds) != 2 or given in (None, ""):
            self.refuse(key, "it has no prior. Write [low, high], or one number to fix it.")
        scales = {name: Complex(symbol(name)) for name in TimeScales._fields}
        remedy = f"A bound may use {', '.join(scales)}."
        low, high = (self.real(key, bound, scales, remedy) for bound in bounds)
        if not symbols_of([low, high]):
            check_prior(Prior(low.label, high.label, shape), f"{self.origin}, {key}")
        return Range(low, high, shape)

    def example(self) -> dict[str, float]:
        return {
            name: self.real(f"example.{name}", value, {}, "Give a number.").label
            for name, value in self.section("example", MOST_PARAMETERS).items()
        }

    def expression(
        self, key: str, given: Any, names: Mapping[str, Complex], remedy: str = _NO_PRIOR
    ) -> Complex:
        try:
            return parse(given, names, remedy)
        except InputError as problem:
            self.refuse(key, str(problem))

    def real(
        self, key: str, given: Any, names: Mapping[str, Complex], remedy: str = _NO_PRIOR
    ) -> Real:
        value = self.expression(key, given, names, remedy)
        if not value.is_real:
            self.refuse(key, "it is complex. Make it real.")
        return value.re

    def section(self, key: str, most: int) -> dict[str, Any]:
        """A mapping whose keys are names."""
        given = self.mapping(key, self.content.get(key))
        if len(given) > most:
            self.refuse(key, f"it has {len(given)} entries, and the limit is {most}. Remove some.")
        for name in given:
            if not (isinstance(name, str) and name.isidentifier()):
                self.refuse(key, f"{reprlib.repr(name)} is no name. Use letters, digits and _.")
        return {normal_name(name): value for name, value in given.items()}

    def mapping(self, key: str, given: Any) -> Mapping[str, Any]:
        if not isinstance(given, Mapping) and given not in (None, ""):
            self.refuse(key, "it must hold entries of the form {name: value}.")
        return given or {}

    def words(self, key: str, default: str) -> str:
        text = self.content.get(key) or default
        if not isinstance(text, str):
            self.refuse(key, "it must be text. Put it in quotes.")
        return " ".join(text.split())

    def choice(self, key: str, given: Any, choices: Collection[str]) -> str:
        if not isinstance(given, str) or given.lower() not in choices:
            self.refuse(key, f"{reprlib.repr(given)} is unknown. Use {', '.join(choices)}.")
        return given.lower()

    def check_keys(self, given: Mapping[str, Any], within: str, known: Collection[str]) -> None:
        for key in given:
            if key not in known:
                close = get_close_matches(str(key), known, n=1)
                advice = f"Did you mean {close[0]}?" if close else f"Use {', '.join(known)}."
                self.refuse(f"{within}{key}", f"there is no such key. {advice}")

    def refuse(self, key: str, text: str) -> NoReturn:
        raise InputError(f"{self.origin}, {key}: {text}") from None
