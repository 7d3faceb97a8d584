import argparse
import json

import pytest

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.options import OPTIONS, Options, add_arguments


def parser():
    result = argparse.ArgumentParser()
    add_arguments(result, "fit")
    return result


def from_line(line):
    return Options.from_arguments(parser().parse_args(line.split()))


def test_defaults_agree():
    assert from_line("") == Options.from_text({"period": " ", "R0": "NA"}) == Options.of()
    assert [Options.of().by_name()[k] for k in ("kind", "noise", "seed")] == ["order", "auto", 0]


def test_flags_and_columns_agree_and_survive_json():
    options = from_line(
        "--kind traces --start -1e1 --columns 2-4,a --time-scale 1/4 --transpose --R0 0.5 "
        "--prior-K -1,5 --prior-gamma 0,.5 --decimal , --seed 3"
    )
    assert (options.reading.start, options.reading.time_scale) == (-10, 0.25)
    assert options.fitting.prior_K == (-1, 5)
    assert options.reading.columns == ("2-4", "a")
    row = {"kind": "Traces", "start": "−10", "columns": "2-4, a", "time_scale": "0,25"}
    row |= {"transpose": "TRUE", "R0": ".5", "prior_K": "[-1, 5]", "prior_gamma": "0; 0,5"}
    assert Options.from_text(row | {"decimal": "comma", "seed": "3.0"}) == options
    assert Options.of(**json.loads(json.dumps(options.by_name()))) == options


def test_help_lists_every_option():
    text = parser().format_help()
    assert all("--" + name.replace("_", "-") in text for name in OPTIONS)


@pytest.mark.parametrize(
    ("name", "value", "why"),
    [
        ("kind", "trace", "one of order, traces, signal"),
        ("period", "-24", "above 0"),
        ("period", "nan", "finite"),
        ("period", "24h", "without a unit"),
        ("period", "1,440", "decimals or thousands"),
        ("end", "inf", "finite"),
        ("time_scale", "1/0", "a number"),
        ("R0", "0", "above 0"),
        ("R0", "1.1", "at most 1"),
        ("prior_K", "5,1", "LOW must be below HIGH"),
        ("prior_K", "5", "two numbers"),
        ("prior_gamma", "-1,1", "at least 0"),
        ("seed", "1.5", "whole number"),
        ("encoding", "hex", "text encoding"),
    ],
)
def test_bad_values_name_the_flag_or_column(name, value, why):
    flag = "--" + name.replace("_", "-")
    with pytest.raises(InputError, match=f"{flag} is .*{why}"):
        from_line(f"{flag} {value}")
    with pytest.raises(InputError, match=f"column '{name}' is .*{why}"):
        Options.from_text({name: value})


@pytest.mark.parametrize(
    ("given", "why"),
    [
        ({"start": 5, "end": 5}, "later than start"),
        ({"interval": 1, "time_column": "t"}, "not both"),
        ({"percent": True, "kind": "signal"}, "describes R"),
        ({"period": float("nan")}, "finite"),
    ],
)
def test_construction_checks_values(given, why):
    with pytest.raises(InputError, match=why):
        Options.of(**given)
